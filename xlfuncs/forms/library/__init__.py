"""The forms, a module to each. Their words are in `xlfuncs.language` under the same names."""

from xlfuncs.forms.library import (
    city_network_errors,
    coefficient_control,
    transverse_error,
    traverse_tolerance,
    two_point_resection,
)

_MODULES = (transverse_error, coefficient_control, traverse_tolerance, city_network_errors, two_point_resection)

FORMS = {module.FORM.name: module.FORM for module in _MODULES}
PAGES = {page.key: page for form in FORMS.values() for page in (*form.pages, form.paper) if page}
