"""`verify`: a rating's load sharing against finite elements that solve the contact themselves."""
