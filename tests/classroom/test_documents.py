"""Hand-ins are read by their content. LibreOffice made the inputs from the two HTML files."""

import io
import zipfile

import pypdf
import pytest
from matplotlib import rc_context
from matplotlib.figure import Figure
from pypdf.generic import StreamObject

from exmor.classroom import documents
from exmor.classroom.documents import is_document, text_in
from exmor.text.diagnostics import ExmorError
from helpers import PROJECT

INPUTS = PROJECT / "tests" / "inputs" / "documents"
RULES = "0: rho<close; v=slow; #1\n1: v=fast\n"
ODT = "application/vnd.oasis.opendocument.text"


def zipped(parts):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as package:
        for name, content in parts.items():
            package.writestr(name, content)
    return data.getvalue()


def docx(body):
    return zipped({"word/document.xml": f"<w:document><w:body>{body}</w:body></w:document>"})


def odt(body):
    return zipped({"mimetype": ODT, "content.xml": f"<office:text>{body}</office:text>"})


def run(text):
    return f"<w:r><w:t>{text}</w:t></w:r>"


def pdf(pages=1, content=b"", password=None):
    writer, data = pypdf.PdfWriter(), io.BytesIO()
    first = pypdf.PdfReader(INPUTS / "list.pdf").pages[0]
    for _ in range(pages):
        stream = StreamObject()
        stream.set_data(content)
        writer.add_page(first).replace_contents(stream.flate_encode())
    if password:
        writer.encrypt(password, algorithm="RC4-128")
    writer.write(data)
    return data.getvalue()


def words(data):
    return [line.split() for line in text_in(data, "any.name").splitlines()]


def refusal(data):
    with pytest.raises(ExmorError) as fault:
        text_in(data, "mine.rules")
    (diagnostic,) = fault.value.diagnostics
    assert diagnostic.file == "mine.rules" and diagnostic.hint
    return diagnostic.message


@pytest.mark.parametrize("ending", ["html", "docx", "odt", "rtf", "pdf"])
def test_automatic_numbers_are_restored_and_a_row_is_one_line(ending):
    assert [" ".join(line) for line in words((INPUTS / f"list.{ending}").read_bytes())] == [
        "Name Anna",
        "4: alpha>pos_small; v=0, phi=hard_left; #5",
        "5: alpha<neg_small; v=0, phi=hard_right; #6",
        "6: rho<close; v=slow; v=fast",
    ]


@pytest.mark.parametrize("ending", ["docx", "odt", "rtf", "pdf"])
def test_lines_are_those_that_were_typed_however_they_wrap(ending):
    lines = words((INPUTS / f"wrapped.{ending}").read_bytes())
    assert lines == words((INPUTS / "wrapped.html").read_bytes())
    assert [line[0] for line in lines] == ["Week", "Jörg", "0:", "//", "1:", "2:", "Best"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_plain_text_is_left_as_it_is(encoding):
    text = f"// Jörg </pre><br><script>\n{RULES}"
    assert text_in(text.encode(encoding), "goal.docx") == text


@pytest.mark.parametrize(
    "page",
    [
        "<p>0: rho&lt;close; v=slow; #1</p>\n<p>1: v=fast<br></p>",
        "0: rho&lt;close; v=slow; #1<br />1: v=fast",
        "<div>0: rho<close; <b>v</b>=slow;\n#1</div><!-- 2: v=0 --><div>1: v=fast</div>",
        f"<html><head><title>a=b</title><style>p>a{{}}</style></head><pre>{RULES}</pre></html>",
        f"<script>if (a<b) x=1;</script><p title='a'>{RULES}</p>",
        '<ol start="0"><li><p>rho&lt;close; v=slow; #1</p></li><li>v=fast</li></ol>',
        "<table><tr><td>0: rho&lt;close; v=slow; #1</td><td>1: v=fast</td></tr></table>",
    ],
)
def test_online_text(page):
    assert text_in(page.encode(), "text") == RULES


@pytest.mark.parametrize(
    "data",
    [
        docx(
            f"<w:p>{run('0: v=')}<w:del><w:r><w:delText>9</w:delText></w:r></w:del>"
            f"<w:ins>{run('1')}</w:ins><w:moveFrom>{run('7')}</w:moveFrom>"
            f"<mc:Choice><w:txbxContent><w:p>{run('1: v=2')}</w:p></w:txbxContent></mc:Choice>"
            f"<mc:Fallback><w:p>{run('1: v=2')}</w:p></mc:Fallback></w:p>"
        ),
        odt(
            "<text:tracked-changes><text:p>0: v=9</text:p></text:tracked-changes>"
            "<text:p>0:<text:s/>v=<office:annotation><text:p>hm</text:p></office:annotation>1"
            "<draw:text-box><text:p>1: v=2</text:p></draw:text-box></text:p>"
        ),
        rb"{\rtf1 0: v={\deleted 9}1{\shp{\*\shpinst{\sp{\sn a}{\sv 1}}{\shptxt 1: v=2}}}}",
    ],
    ids=["docx", "odt", "rtf"],
)
def test_text_boxes_count_and_deleted_text_does_not(data):
    assert text_in(data, "goal") == "0: v=1\n1: v=2\n"


def test_a_fraction_from_autocorrect_is_spelt_out_unless_it_follows_a_number():
    assert text_in(docx(f"<w:p>{run('½*a, 3½')}</w:p>"), "goal") == "1/2*a, 3½\n"


REFUSED = {
    "picture": b"\xff\xd8\xff\xe0\0\x10JFIF",
    "empty": b"",
    "only pictures": docx("<w:p><w:drawing/></w:p>"),
    "(.doc)": b"\xd0\xcf\x11\xe0" + bytes(99),
    "password": b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"),
    "locked": pdf(password="secret"),
    "spreadsheet": zipped({"xl/workbook.xml": "<x/>"}),
    "archive": zipped({"goal.rules": RULES}),
    "PDF is damaged": b"%PDF-1.7\n1 0 obj\n<<>>\nendobj\n",
    "damaged": docx("<w:p>")[:-30],
    "scan": pdf(),
    "binary": bytes(range(256)),
    "50 pages": pdf(pages=51),
    "tangled than the limit of 4 MB": pdf(content=b" " * 5_000_000),
    "4 MB": docx(" " * 5_000_000),
    "1 MB": docx(f"<w:p>{run('a' * 2_000_000)}</w:p>"),
    "100 levels": docx("<a>" * 200 + "</a>" * 200),
    "entities": zipped({"word/document.xml": '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'}),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_what_cannot_be_read_names_the_cause(cause):
    assert cause in refusal(REFUSED[cause])


def test_headers_and_page_numbers_do_not_part_the_rules():
    writer, data = pypdf.PdfWriter(), io.BytesIO()
    for page in range(2):
        figure = Figure()
        lines = ["Homework", f"{page}: pass", f"goal.html {page + 1}/2"]
        for row, line in enumerate(lines):
            figure.text(0.1, 0.9 - row / 4, line)
        one = io.BytesIO()
        with rc_context({"pdf.use14corefonts": True}):
            figure.savefig(one, format="pdf")
        writer.append(one)
    writer.write(data)
    assert text_in(data.getvalue(), "goal") == "0: pass\n1: pass\n"


def test_a_pdf_has_a_budget_of_work(monkeypatch):
    monkeypatch.setattr(documents, "MOST_PDF_STEPS", 100_000)
    assert "100,000 steps" in refusal(pdf(content=b"BT (a) Tj ET " * 10_000))


def test_only_office_files_are_documents():
    assert all(map(is_document, [docx(""), odt(""), REFUSED["spreadsheet"]]))
    others = [zipped({"goal.docx": docx("")}), zipped({"content.xml": ""}), b"PK\x03\x04", b""]
    assert not any(map(is_document, others))
