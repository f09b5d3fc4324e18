"""The plain function behind each command: catalog record in, frozen result out."""
