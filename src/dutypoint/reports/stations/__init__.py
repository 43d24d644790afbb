"""A pumping station as one report and one workbook."""
