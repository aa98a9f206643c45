"""The check that holds a translation against its English."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tools.pdf.typesetter import Typesetter
from tools.translation.drift import PRINTABLE, faults

SOUND = [
    ("In arXiv:2607.25601, doi:10.1/a.2.8.", "Dalam arXiv:2607.25601, doi:10.1/a.2.8."),
    ("It is $0.05$ of 1,200,000.", "Dari 1.200.000, besarnya $0{,}05$."),
    ("See $(0.1, 0.2)$ and $1{,}000$.", "Lihat $(0{,}1; 0{,}2)$ dan $1.000$."),
    (r"$T = 3 \text{ months}$", r"$T = 3 \text{ bulan}$"),
    ("Figures 3.2 and 3.3 use (2.1) and 2.5.", "Gambar 3.2 dan 3.3 memakai (2.1) dan 2,5."),
    ("[Theorem 1.A](a.ipynb#b) has `x = 0.5`.", "[Teorema 1.A](a.ipynb#b) memuat `x = 0.5`."),
    ("$R_0$ rises, and then it falls.", "$R_0$ naik, lalu $R_0$ turun."),
    ("**Not A.** In the 1990s it was −0.5.", "**Bukan A.** Pada 1990-an nilainya −0,5."),
    ("**Theorem 2.A (a state).** So.", "**Teorema 2.A (suatu keadaan).** Jadi."),
    ("It is 'so', in [0, 1) and $I^*$.", "Itu “begitu” – Jum’at, di [0; 1) dan $I^*$."),
    ("| $|x|$ | size |", "| $|x|$ | ukuran |"),
]
DRIFTED = [
    ("If $R_0 < 1$.", "Jika $R_0 > 1$.", "the formula $R_0 < 1$"),
    ("If $v = 0.5$.", "Jika $v = 0.5$.", "the formula $v = 0{,}5$"),
    ("If $v = 0.5$.", "Jika $v = 0,5$.", "the formula $v = 0{,}5$"),
    ("It is 2.5.", "Nilainya 2.5.", "the number 2,5"),
    ("Only 1,200 people.", "Hanya 1,200 orang.", "the number 1.200"),
    ("It is −0.5.", "Nilainya 0,5.", "the number -0,5"),
    ("It is 20%.", "Nilainya 20.", "the number 20%"),
    ("From 5 to 5.", "Dari 5.", "the number 5"),
    ("See Theorem 1.A.", "Lihat Teorema 1.B.", "the number 1.A"),
    ("[Here](a.md#b).", "[Di sini](a.md#c).", "the link (a.md#b)"),
    ("Run `make book`.", "Jalankan `buat buku`.", "the code `make book`"),
    ("Plain.", "Polos <script>x</script>.", "adds the tag <script>"),
    ("**Proof.** So.", "**Pembuktian.** Jadi.", "**Bukti.**"),
    (r"So. $\square$", r"$\square$ Jadi.", "must end"),
    ("**Not A.** No.", "**Bukan B.** Tidak.", "the letter"),
    ("**Not 25%.** No.", "**25% keliru.** Tidak.", "the letter or the number"),
    ("| one | two |", "| satu dua |", "columns"),
    ("One thing.", "## Satu hal.", "heading"),
    ("One thing.", "% Satu hal.", "must not start with '%'"),
    ("If $a^*$ and $b$.", "Jika $a^* dan $b$.", "lost one of a pair $...$"),
    ("If $a$.", "Jika $a$ $.", "lost one of a pair $...$"),
    ("It is *all*.", "Itu *semua.", "lost one of a pair *...*"),
    ("[Here](a.md).", "Di sini](a.md).", "lost one of a pair [...]"),
    ("Look! [Here](a.md).", "Lihat![Di sini](a.md).", "picture"),
    ("Plain.", "Polos <!-- periksa.", "lost one of a pair <!--...-->"),
    ("Good.", "Bagus 😀.", "U+1F600"),
    ("Good.", "Ba\u200bgus.", "U+200B"),
    (r"$\text{day}$", "$\text{hari}$", "double each backslash"),
]


@pytest.mark.parametrize(("english", "translation"), SOUND)
def test_a_good_translation_passes(english, translation):
    assert faults(english, translation) == []


@pytest.mark.parametrize(("english", "translation", "fault"), DRIFTED)
def test_a_fault_is_named(english, translation, fault):
    assert fault in "\n".join(faults(english, translation))


def test_a_programs_sentence_keeps_its_placeholders_and_may_keep_a_point():
    assert not faults("Write {name} = 0.5.", "Tulis {name} = 0.5.", is_prose=False)
    assert faults("Write {name}.", "Tulis {nama}.", is_prose=False)


@pytest.mark.slow
def test_the_pdf_can_print_every_sign_that_passes(tmp_path):
    typesetter = Typesetter("", tmp_path)
    signs = "".join(PRINTABLE.findall("".join(map(chr, range(0x3000)))))
    assert typesetter.has_glyph(signs) and not typesetter.has_glyph(signs + "中")


@settings(derandomize=True, max_examples=200)
@given(st.integers(1, 10**7), st.integers(1, 10**7), st.integers(0, 3))
def test_only_the_same_number_passes(one, other, digits):
    def indonesian(number):
        whole, part = divmod(number, 10**digits)
        return f"{whole:_}".replace("_", ".") + (f",{part:0{digits}}" if digits else "")

    english = f"it is {one / 10**digits:,.{digits}f} here."
    assert not faults(english, f"nilainya {indonesian(one)} di sini.")
    assert bool(faults(english, f"nilainya {indonesian(other)} di sini.")) == (one != other)
