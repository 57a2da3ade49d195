"""Least-squares adjustment of levelling, plane and spatial networks. It knows neither cells nor files."""
