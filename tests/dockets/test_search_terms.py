"""What a query finds in a text, with no database."""

import re
import unicodedata
from collections import Counter
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dockets.search.composing import PASSAGE_CHARACTERS, passages_of
from dockets.search.marking import matching_spans
from dockets.search.query import parse
from dockets.search.tallies import markers_of, tally_terms
from dockets.search.terms import terms_of, variant_terms_of, variants_of, words_of

ROOT = Path(__file__).parents[2]


def finds(query, text):
    padded = f" {' '.join(terms_of(text))} | {' | '.join(variant_terms_of(text))} "
    return all(any(f" {' '.join(each)} " in padded for each in c) for c in parse(query).wanted)


@pytest.mark.parametrize(
    "forms",
    [
        ("18 CFR 154.403", "18 C.F.R. §154.403", "18 Code of Federal Regulations § 154.403"),
        ("TCA 65-5-103", "T.C.A. § 65-5-103", "Tennessee Code Annotated Section 65-5-103"),
        ("KRS 278.030", "Ky. Rev. Stat. § 278.030", "Kentucky Revised Statutes 278.030"),
        ("1220-04-07-.03", "Rule 1220-4-7-.03", "1220-4-7.03", "1220–4–7–.03"),
        ("GO 96B", "General Order 96-B", "G.O. No. 96-B", "GO96B"),
        ("AL 3744", "Advice Letter No. 3744", "Advice No. 3744", "AL-3744", "A.L. 3744"),
        ("D.16-10-004", "Decision 16-10-004", "D. 16-10-004", "Decision No. 16-10-004"),
        ("Order 98/16", "Order No. 98/16", "Order 98-16"),
        ("Schedule G-10", "Sched. G10"),
        ("ACA", "Actual Cost Adjustment", "A.C.A."),
        ("LLC", "L.L.C.", "l.l.c"),
        ("prefiled", "pre-filed", "Pre\u2011filing", "pre\xadfiled"),
        ("odell", "O’Dell", "O'Dell's"),
        ("PG&E", "PGE"),
        ("Muñoz", unicodedata.normalize("NFD", "Muñoz"), "MUNOZ"),
        ("official filing", "ofﬁcial ﬁling"),
        ("1,500Dth", "1500 dekatherms", "1,500.00 Dth"),
        ("1,000 m³", "1000 m3"),
        ("9.75%", "9.75 percent", "9.75 per cent"),
        ("Tenn. Comp. R. & Regs. 1220-04-07-.05", "Rule 1220-4-7-.05"),
        ("Tenn. Code Ann. § 65-5-103", "Section 65-5-103"),
    ],
)
def test_each_way_of_writing_a_thing_finds_the_others(forms):
    assert [(typed, text) for typed in forms for text in forms if not finds(typed, text)] == []


@pytest.mark.parametrize(
    ("query", "text", "found"),
    [
        ("D1610004", "See D.16-10-004.", True),
        ("D.16-10-004", "See A.16-10-004.", False),
        ("Rule 7.5.1", "Rule 7.5.2 and 1 more", False),
        ("0.1711", "from 0.1660-0.1711", True),
        ('12" main leak', "A leak in the 12-inch main", True),
        ("TCA 65", "aged 65", False),
        ("go", "General Order", False),
        ("AL 3744", "Advice Letter 3745 costs $3,744", False),
        ('"ACA"', "Actual Cost Adjustment", False),
        ('"prefiled testimony"', "pre-filed testimony", True),
        ('"pre-filed testimony"', "prefiled testimony", True),
        ('"annual reconciliation"', "annual recon\xadciliation", True),
        ("normalized", "weather\xadnormalized", True),
    ],
)
def test_what_is_and_is_not_the_same(query, text, found):
    assert finds(query, text) == found


def test_every_abbreviation_in_the_glossary_is_known():
    glossary = (ROOT / "templates/dockets/glossary.html").read_text()
    short = set(
        re.findall(r"\b[A-Z]{2,4}\b(?!-)", " ".join(re.findall("<dt>(.*?)</dt>", glossary)))
    )
    assert {"ACA", "PGA"} <= short
    assert [each for each in short if len(parse(each).wanted[0]) < 2] == []


def test_spans_are_those_of_the_text_as_given():
    text = (
        "The pre-filed Actual Cost\nAdjustment of Mun\u0303oz: the ending balance, not its ending."
    )
    spans = matching_spans(text, 'the prefiled ACA munoz "ending balance" -not')
    marked = ["pre-filed", "Actual Cost\nAdjustment", "Mun\u0303oz", "ending balance"]
    assert [text[start:end] for start, end in spans] == marked


@given(st.text("aAsé\u0301ß雪²٣05.,-'’&§ \f\xad_"))
def test_the_quick_and_the_placed_readings_agree_and_are_safe_in_a_query(text):
    assert terms_of(text) == [word.term for word in words_of(text)]
    assert sorted(variant_terms_of(text)) == sorted(word.term for word in variants_of(text))
    query = parse(text)
    for phrase in (*query.phrases, *query.unwanted):
        assert re.fullmatch(r"[a-z][a-z0-9]*( [a-z][a-z0-9]*)*", " ".join(phrase))


def test_markers_add_up_to_the_count():
    for count in range(1, 80):
        markers = tally_terms(Counter(gas=count))
        assert 1 + sum(n for each, n in markers_of("gas") if each in markers) == min(count, 64)


def test_passages_know_their_pages_and_are_bounded_even_without_spaces():
    text = "\f".join(f"p{page} " * (page % 3) * 900 for page in range(1, 40))
    for passage, page in passages_of(text):
        for n, part in enumerate(passage.split("\f")):
            assert set(part.split()) <= {f"p{page + n}"}
    assert max(len(each) for each, _ in passages_of("1," * 50_000)) < PASSAGE_CHARACTERS + 500


@pytest.mark.parametrize("amount", ["475.48", "75,245.22"])
def test_an_amount_is_found_with_a_footnotes_mark_after_it(amount):
    assert terms_of(f"${amount}.1")[0] == terms_of(amount)[0]
