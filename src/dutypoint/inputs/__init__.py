"""Every input, declared once. Its option, HTTP field, form field and row in the manual follow."""
