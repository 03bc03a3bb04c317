"""Archives and documents for the tests of a class's hand-ins."""

import io
import tarfile
import warnings
import zipfile
from html import escape

import py7zr

RULE = "0: v=fast"
PHOTO = b"\xff\xd8\xff\xe0\0\x10JFIF\0" + bytes(50)
KINDS = ("zip", "tar", "tar.gz", "tar.bz2", "tar.xz", "7z")


def pairs(files):
    """Names and bytes, from a mapping or from pairs, in which a name may come twice."""
    items = files.items() if isinstance(files, dict) else files
    return [(name, data.encode() if isinstance(data, str) else data) for name, data in items]


def packed(files, method=zipfile.ZIP_DEFLATED):
    data = io.BytesIO()
    with warnings.catch_warnings(action="ignore"), zipfile.ZipFile(data, "w", method) as archive:
        for name, content in pairs(files):
            archive.writestr(
                zipfile.ZipInfo(name) if isinstance(name, str) else name, content, method
            )
    return data.getvalue()


def pack(kind, files):
    if kind == "zip":
        return packed(files)
    data = io.BytesIO()
    if kind == "7z":
        with py7zr.SevenZipFile(data, "w", filters=[{"id": py7zr.FILTER_LZMA2, "preset": 0}]) as z:
            for name, content in pairs(files):
                z.writestr(content, name)
    else:
        with tarfile.open(fileobj=data, mode=f"w:{kind[4:]}") as archive:
            for name, content in pairs(files):
                info = tarfile.TarInfo(name)
                info.size = len(content)
                archive.addfile(info, io.BytesIO(content))
    return data.getvalue()


def in_code_page(files, encoding):
    """A zip as Windows Explorer writes it, with names in a code page that it does not state."""

    class Entry(zipfile.ZipInfo):
        def _encodeFilenameFlags(self):
            return self.filename.encode(encoding), self.flag_bits

    return packed([(Entry(name), content) for name, content in files.items()])


def docx(text):
    body = f"<document><body><p><r><t>{escape(text)}</t></r></p></body></document>"
    return packed({"[Content_Types].xml": "<Types/>", "word/document.xml": body})
