"""The choice of a language, and how it writes numbers and dates."""

from datetime import datetime

import numpy as np
import pytest
from babel.numbers import format_decimal

from elsp_xl.language.choice import computers_language, language_named, speaking, spoken
from elsp_xl.language.forms import filled, written


@pytest.mark.parametrize(
    ("text", "language"),
    [
        ("es", "es"),
        (" ESPAÑOL ", "es"),
        ("espanol", "es"),
        ("Spanish", "es"),
        ("es_CL.UTF-8", "es"),
        ("es-ES", "es"),
        ("es_ZZ", "es"),
        ("es_MX", "es-419"),
        ("es-419", "es-419"),
        ("Español (punto decimal)", "es-419"),
        ("Inglés", "en"),
        ("en_GB.UTF-8", "en"),
        ("et_EE", None),
        ("est", None),
        ("", None),
    ],
)
def test_a_language_is_known_by_its_names(text, language):
    assert language_named(text) == language


@pytest.mark.parametrize(("locale", "language"), [("es_AR:en", "es"), ("de", "en"), ("C", "en")])
def test_the_computers_language(monkeypatch, locale, language):
    monkeypatch.setenv("LANGUAGE", locale)
    assert computers_language() == language


def test_speaking_ends_even_in_an_error():
    with pytest.raises(ZeroDivisionError), speaking("es"), speaking(None):
        assert spoken() == "es"
        raise ZeroDivisionError
    assert spoken() == "en"


@pytest.mark.parametrize("language", ["en", "es", "es-419"])
@pytest.mark.parametrize("value", [327026.95, -1234567.891, 0.25, np.float64(4e9), np.int64(12345)])
def test_numbers_are_written_as_babel_writes_them(language, value):
    with speaking(language):
        locale = language.replace("-", "_")
        assert written(value, ",.2f") == format_decimal(float(value), "#,##0.00", locale)


def test_blanks_take_spanish_forms_and_text_is_left_alone():
    blanks = {"name": "1,5 L. {x}", "share": 0.125, "day": datetime(2027, 1, 6, 6, 30)}
    with speaking("es"):
        text = filled("{name}|{share:.1%}|{share}|{day:%a %d %b %H:%M}", blanks)
    assert text == "1,5 L. {x}|12,5\xa0%|0,125|mié 06 ene 06:30"
