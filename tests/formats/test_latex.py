import pytest

from tests.matrices.checks import assert_entries, read, refusal


def bmatrix(body):
    return rf"\begin{{bmatrix}}{body}\end{{bmatrix}}"


@pytest.mark.parametrize(
    "text",
    [
        bmatrix(r"1.5 & -2 \\ 3 & 0.25"),
        bmatrix("\n1{,}5 & -2 \\\\[2mm] % one\n\\hline \\phantom{-}3 & \\frac14 \\\\\n"),
        r"$$ A = \left( \begin{array}{r|r} 1.5 & -2 \\ 3 & 0.25 \end{array} \right). $$",
        r"Let \[\mathbf{A} = \frac{1}{4}" + bmatrix(r"6 & -8 \\ 12 & 1") + r",\] and so on.",
        r"10^{-2} \times " + bmatrix(r"150 & -200 \\ 300 & 25"),
        bmatrix(r"1.5 & 3 \\ -2 & 0.25") + r"^{\mathsf{T}}",
        bmatrix(r"1.5 & 3 \\ -2 & 0.25") + r"^\top",
        bmatrix(r"15 & -20 \\ 30 & 2.5") + r"\cdot 10^{-1}",
        r"\begin{bmatrix*}[r] 1.5 & -2 \\ 3 & 0.25 \end{bmatrix*}",
        "Our test matrix:\n" + bmatrix(r"1.5 & -2 \\ 3 & 0.25"),
        r"\pmatrix{1.5 & -2 \cr 3 & 0.25 \cr}",
    ],
)
def test_environments(text):
    assert_entries(read(text), [[1.5, -2], [3, 0.25]])


@pytest.mark.parametrize(
    ("latex", "plain"),
    [
        (r"-\dfrac{\sqrt{3}}{2}", "-sqrt(3)/2"),
        (r"2\sqrt2", "2*sqrt(2)"),
        (r"\sqrt[3]{8}", "2"),
        (r"1.5 \times 10^{-3}", "0.0015"),
        (r"1\,000", "1000"),
        (r"\frac{1}{2}\mathrm{i}", "0.5i"),
        (r"e^{i\pi}", "-1"),
        (r"\cos\theta", "cos(theta)"),
        (r"\sin(\pi/6)", "1/2"),
        (r"\varepsilon_1 a_{12}", "varepsilon_1*a_12"),
        (r"x\left(1+x\right)", "x*(1+x)"),
    ],
)
def test_entries(latex, plain):
    assert read(bmatrix(latex + r" & 0 \\ 0 & 0")) == read(f"[{plain} 0; 0 0]")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (bmatrix("1 & 2 \\\\\n & 4"), "line 2, row 2, column 1: the entry is empty"),
        (bmatrix(r"1 & \cdots \\ 3 & 4"), "cut short"),
        (bmatrix(r"1 & \input{x} \\ 3 & 4"), r"the command \input is not known"),
        (bmatrix(r"1 & 2\frac{1}{2} \\ 3 & 4"), "a sum or a product"),
        (bmatrix(r"1 & \sin 2x \\ 3 & 4"), "in parentheses"),
        (bmatrix(r"1 & \sqrt[3]{-8} \\ 3 & 4"), "negative"),
        (bmatrix(r"1 & \frac{1}{2 \\ 3 & 4"), "missing"),
        (bmatrix(r"1 & 1,234 \\ 3 & 4"), "1234 or 1.234"),
        (bmatrix(r"1 & 2 \\ 3 & 4") + "^{-1}", "only a numeric factor"),
        (bmatrix(r"1 & 2 \\ 3 & 4") + " + I", "only a numeric factor"),
        ("I - " + bmatrix(r"1 & 2 \\ 3 & 4"), "only a numeric factor"),
        ("I" + bmatrix(r"1 & 2 \\ 3 & 4"), "only a numeric factor"),
        (r"\begin{bmatrix} 1 & 2 \\ 3 & 4", "never ended"),
        (r"\begin{document} \end{document}", "no matrix"),
    ],
)
def test_bad_latex(text, message):
    assert message in refusal(text).message
