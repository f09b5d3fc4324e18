"""What is stored: records, tables, migrations, import and export, and the shipped data."""
