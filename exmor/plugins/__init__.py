"""What users can write in Python, and how it is found and kept from doing harm to a run."""
