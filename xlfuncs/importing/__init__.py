"""From an instrument's file or a typed field book to the workbook of a job."""
