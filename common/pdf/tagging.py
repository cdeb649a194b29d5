"""Completes WeasyPrint's tags where PDF/UA asks for more, just before the file is written."""

from collections.abc import Iterator
from typing import Any

import pydyf

# What a margin holds when it has only a page number or a running title.
_UNNAMED = {"/NonStruct", "/Span"}
_DECOR = {"Type": "/Pagination"}


def complete_tags(document: object, pdf: pydyf.PDF) -> None:
    tags = _Tags(pdf)
    tags.settle_margins()
    for element in list(tags.under(tags.document)):
        if element["S"] == "/TH":
            tags.give_scope(element)
        elif element["S"] == "/LI":
            tags.give_body(element)
        elif element["S"] == "/Link":
            tags.drop_inner_links(element)


class _Tags:
    def __init__(self, pdf: pydyf.PDF) -> None:
        self.pdf = pdf
        root = self.get(pdf.catalog["StructTreeRoot"])
        self.document = self.get(root["K"][0])
        # Keys and values alternate. A page's key is its index, and its value lists its elements.
        self.parents = self.get(root["ParentTree"])["Nums"]
        self.pages = {reference: n for n, reference in enumerate(pdf.page_references)}

    def get(self, reference: bytes) -> Any:
        return self.pdf.objects[int(reference.split()[0])]

    def kids(self, element: Any, kind: str = "/StructElem") -> list[Any]:
        kids = (self.get(kid) for kid in element["K"] if isinstance(kid, bytes))
        return [kid for kid in kids if kid["Type"] == kind]

    def under(self, element: Any) -> Iterator[Any]:
        """It and all its descendants."""
        yield element
        for kid in self.kids(element):
            yield from self.under(kid)

    def settle_margins(self) -> None:
        """They come tagged, but outside the tree. A sheet's heading joins it; the rest is decor."""
        top, joined = self.document["K"], set(self.document["K"])
        for each in self.pdf.objects:
            is_top = isinstance(each, dict) and each.get("P") == self.document.reference
            if is_top and each.reference not in joined:
                elements = list(self.under(each))
                if {element["S"] for element in elements} <= _UNNAMED:
                    self._make_artifacts(elements)
                else:
                    top.append(each.reference)
        top.sort(key=lambda reference: self.pages[self.get(reference)["Pg"]])

    def give_scope(self, cell: Any) -> None:
        row = self.get(cell["P"])
        has_data = any(each["S"] == "/TD" for each in self.kids(row))
        heads_row = has_data and self.get(row["P"])["S"] != "/THead"
        cell["A"]["Scope"] = "/Row" if heads_row else "/Column"

    def give_body(self, item: Any) -> None:
        """An item of several paragraphs comes without one."""
        if loose := [kid for kid in self.kids(item) if kid["S"] not in ("/Lbl", "/LBody")]:
            held = pydyf.Array(kid.reference for kid in loose)
            body = pydyf.Dictionary({**item, "S": "/LBody", "P": item.reference, "K": held})
            self.pdf.add_object(body)
            item["K"] = pydyf.Array([*(k for k in item["K"] if k not in held), body.reference])
            for kid in loose:
                kid["P"] = body.reference

    def drop_inner_links(self, link: Any) -> None:
        """Each part of a link comes as another link, which a screen reader would repeat."""
        for part in (each for kid in self.kids(link) for each in self.under(kid)):
            for pointer in self.kids(part, "/OBJR"):
                part["K"].remove(pointer.reference)
                self.get(pointer["Pg"])["Annots"].remove(pointer["Obj"])
                place = 2 * self.parents[::2].index(self.get(pointer["Obj"])["StructParent"])
                del self.parents[place : place + 2]

    def _make_artifacts(self, elements: list[Any]) -> None:
        page = elements[0]["Pg"]
        marks = {kid for each in elements for kid in each["K"] if isinstance(kid, int)}
        for mark in marks:
            self.parents[2 * self.pages[page] + 1][mark] = "null"
        content = self.get(self.get(page)["Contents"]).stream
        for place, operand in enumerate(content):
            if isinstance(operand, dict) and operand.get("MCID") in marks:
                content[place - 1 : place + 1] = "/Artifact", pydyf.Dictionary(_DECOR)
