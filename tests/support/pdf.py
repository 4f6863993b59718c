import io

from pypdf import PdfReader


def pdf_pages(data):
    """The text of each page, with white space made single spaces."""
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(data)).pages]
