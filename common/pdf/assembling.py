"""Joining PDFs into one that keeps their pages, links, bookmarks and tags."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from io import BytesIO
from typing import Any

import pikepdf
from pikepdf import Array, Dictionary, Name, NameTree, NumberTree, OutlineItem, Pdf

from common.pdf.allowance import blank_pdf, is_owing
from common.pdf.unlocked import made_unlocked

_DEEPEST_BOOKMARK = 5


@dataclass(frozen=True)
class Part:
    """One or more PDFs under one bookmark. Without a title, their own bookmarks stay on top."""

    pdfs: Sequence[bytes]
    title: str = ""


@made_unlocked
def assemble(parts: Sequence[Part], title: str = "") -> bytes:
    """Join PDFs, keeping their links, bookmarks and tags.

    The first PDF must be one of ours. It supplies the language, the tags and the default title.
    """
    if is_owing():
        return blank_pdf()
    with ExitStack() as stack:
        whole: _Whole | None = None
        bookmarks: list[OutlineItem] = []
        for part in parts:
            first_page, inner = len(whole.pdf.pages) if whole else 0, []
            for content in part.pdfs:
                source = stack.enter_context(pikepdf.open(BytesIO(content)))
                inner += _bookmarks(source, len(whole.pdf.pages) if whole else 0)
                if whole:
                    whole.append(source)
                else:
                    whole = _Whole(source)
            if part.title:
                bookmarks.append(OutlineItem(part.title, first_page))
                bookmarks[-1].children.extend(inner)
            else:
                bookmarks += inner
        assert whole
        if title:
            with whole.pdf.open_metadata(set_pikepdf_as_editor=False) as metadata:
                metadata["dc:title"] = title
        return whole.saved(bookmarks)


def can_be_joined(pdf: bytes, to: bytes) -> bool:
    """Say whether an uploaded PDF can be joined to another, so that issuing does not fail later."""
    try:
        assemble([Part([to, pdf])])
    except (pikepdf.PdfError, RuntimeError, ValueError, TypeError, LookupError, AttributeError):
        return False
    return True


class _Whole:
    def __init__(self, pdf: Pdf) -> None:
        self.pdf = pdf
        self.tags = pdf.Root.StructTreeRoot
        self.document = self.tags.K[0]
        self.parents = NumberTree(self.tags.ParentTree)
        self.next_key = max(self.parents.keys(), default=-1) + 1

    def append(self, source: Pdf) -> None:
        source.flatten_annotations("all")  # A filled form or a signature stays as it looks.
        links = list(_inner_links(source))
        for page in source.pages:
            _disarm(page)
        start = len(self.pdf.pages)
        self.pdf.pages.extend(source.pages)
        pages = list(self.pdf.pages[start:])
        for number, position, target, view in links:
            pages[number].obj.Annots[position].Dest = Array([pages[target].obj, *view])

        section = self._element(Name.Part, self.document, Array())
        self.document.K.append(section)
        if _is_tagged(source):
            self._adopt_tags(source, pages, section)
        else:
            for page in pages:
                self._tag_whole(page, section)

    def saved(self, bookmarks: list[OutlineItem]) -> bytes:
        self.tags.ParentTreeNextKey = self.next_key
        with self.pdf.open_outline() as outline:
            outline.root[:] = bookmarks
        self.pdf.Root.PageMode = Name.UseOutlines
        output = BytesIO()
        self.pdf.save(output, object_stream_mode=pikepdf.ObjectStreamMode.generate)
        return output.getvalue()

    def _adopt_tags(self, source: Pdf, pages: list[pikepdf.Page], section: pikepdf.Object) -> None:
        """A page finds its tags by a key, so the newcomer's keys move past those in use."""
        theirs, shift = self.pdf.copy_foreign(source.Root.StructTreeRoot), self.next_key
        for element in _each(theirs.K):
            if isinstance(element, Dictionary):
                element.P = section
                section.K.append(element)
        for key, value in NumberTree(theirs.ParentTree).items():
            self.parents[key + shift] = value
            self.next_key = max(self.next_key, key + shift + 1)
        for holder in _keyed(pages):
            for name in ("/StructParents", "/StructParent"):
                if isinstance(key := holder.get(name), int):  # type: ignore[assignment]
                    holder[name] = key + shift
        for table in ("/RoleMap", "/ClassMap"):
            if isinstance(entries := theirs.get(table), Dictionary):
                ours = dict(self.tags[table].items()) if table in self.tags else {}
                self.tags[table] = Dictionary(dict(entries.items()) | ours)

    def _tag_whole(self, page: pikepdf.Page, section: pikepdf.Object) -> None:
        """A page that came with no tags gets one, so that a screen reader does not skip it."""
        page.contents_add(b"/Div <</MCID 0>> BDC\n", prepend=True)
        page.contents_add(b"\nEMC")
        element = self._element(Name.Div, section, 0, Pg=page.obj)
        section.K.append(element)
        page.obj.StructParents = self.next_key
        self.parents[self.next_key] = Array([element])
        self.next_key += 1

    def _element(self, role: Name, parent: pikepdf.Object, kids: Any, **more: Any) -> Dictionary:
        element = Dictionary(Type=Name.StructElem, S=role, P=parent, K=kids, **more)
        return self.pdf.make_indirect(element)


def _is_tagged(pdf: Pdf) -> bool:
    tags = pdf.Root.get("/StructTreeRoot")
    if not (isinstance(tags, Dictionary) and tags.is_indirect and "/K" in tags):
        return False
    parents = tags.get("/ParentTree")
    return isinstance(parents, Dictionary) and parents.is_indirect


def _keyed(pages: Iterable[pikepdf.Page]) -> Iterable[pikepdf.Object]:
    """Everything on these pages that may hold a key to the tags, each once."""
    found = {}
    for page in pages:
        forms = page.resources.get("/XObject")
        drawn = [form for _, form in forms.items()] if isinstance(forms, Dictionary) else []
        for holder in (page.obj, *_annotations(page), *drawn):
            if isinstance(holder, Dictionary | pikepdf.Stream):
                found[holder.objgen if holder.is_indirect else id(holder)] = holder
    return found.values()


def _disarm(page: pikepdf.Page) -> None:
    """What the commission issues runs no script and opens no file. Links to the web stay."""
    for holder in (page.obj, *_annotations(page)):
        if not isinstance(holder, Dictionary):
            continue
        action = holder.get("/A")
        harmless = isinstance(action, Dictionary) and action.get("/S") == Name.URI
        harmless = harmless and action is not None and "/Next" not in action
        for name in ("/AA", "/Dest", "/FS", *(() if harmless else ("/A",))):
            if name in holder:
                del holder[name]


def _inner_links(pdf: Pdf) -> Iterator[tuple[int, int, int, list[Any]]]:
    """Page, place among its annotations, target page and view. Names would clash once joined."""
    targets = _Targets(pdf)
    for number, page in enumerate(pdf.pages):
        for position, link in enumerate(_annotations(page)):
            if isinstance(link, Dictionary) and (target := targets.of(link)):
                yield number, position, *target


def _bookmarks(pdf: Pdf, first_page: int) -> list[OutlineItem]:
    targets = _Targets(pdf)

    def moved(items: Iterable[OutlineItem]) -> Iterator[OutlineItem]:
        for item in items:
            if item.obj is not None and (target := targets.of(item.obj)):
                copy = OutlineItem(item.title, first_page + target[0])
                copy.children.extend(moved(item.children))
                yield copy

    return list(moved(pdf.open_outline(max_depth=_DEEPEST_BOOKMARK).root))


class _Targets:
    """Where a link or a bookmark leads within its own file."""

    def __init__(self, pdf: Pdf) -> None:
        self.pages = {page.obj.objgen: number for number, page in enumerate(pdf.pages)}
        names = pdf.Root.get("/Names")
        tree = names.get("/Dests") if isinstance(names, Dictionary) else None
        self.named: dict[str | bytes, pikepdf.Object] = {}
        if isinstance(tree, Dictionary):
            self.named.update(NameTree(pdf.make_indirect(tree)).items())
        if isinstance(older := pdf.Root.get("/Dests"), Dictionary):
            self.named.update(older.items())

    def of(self, holder: pikepdf.Object) -> tuple[int, list[Any]] | None:
        action = holder.get("/A")
        place = action.get("/D") if isinstance(action, Dictionary) else holder.get("/Dest")
        if isinstance(place, pikepdf.String | Name):
            place = self.named.get(str(place))
        if isinstance(place, Dictionary):
            place = place.get("/D")
        if not (isinstance(place, Array) and len(place) and isinstance(place[0], Dictionary)):
            return None
        page, *view = _each(place)
        plain = [Name(str(each)) if isinstance(each, Name) else each for each in view]
        return (self.pages[page.objgen], plain) if page.objgen in self.pages else None


def _annotations(page: pikepdf.Page) -> list[Any]:
    return _each(page.obj.get("/Annots"))


def _each(value: Any) -> list[Any]:
    if isinstance(value, Array):
        return [value[index] for index in range(len(value))]
    return [] if value is None else [value]
