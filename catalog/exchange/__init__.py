"""Import and export: sheets and documents as people save them, to records and back."""
