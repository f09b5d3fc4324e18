"""Result -> figures -> HTML -> PDF."""
