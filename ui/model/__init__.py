"""What the window works on: the run, the documents and the clock. No widgets here."""
