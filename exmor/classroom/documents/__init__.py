"""Reads the text in a handed-in file, whatever its kind."""

from exmor.classroom.documents.text import LARGEST_DOCUMENT, is_document, text_in

__all__ = ["LARGEST_DOCUMENT", "is_document", "text_in"]
