"""Code and output as people copy them: the literal is read, unless something may change it."""

import pytest

from tests.matrices.checks import assert_entries, read, refusal

A = [["0.5", 2], [3, 4]]
ROWS = "[[0.5, 2], [3, 4]]"
NUMPY = f"A = np.array({ROWS})"
MATLAB = "A = [0.5 2; 3 4];"
BRACES = "{{0.5, 2}, {3, 4}}"
R = "A <- matrix(c(0.5, 3, 2, 4), 2, 2)"


@pytest.mark.parametrize(
    "text",
    [
        "eig([0.5 2; 3 4])",
        "[V, D] = eig([0.5 2; 3 4], 'nobalance');",
        "[V D] = mine([0.5 2; 3 4])",
        "r = max(abs(eig([1 4; 6 8]/2)));\nr = 2*r",
        "jordan(sym([0.5 3; 2 4]'))",
        "sys = ss([0.5 2; 3 4], [0; 1], [1 0], 0)",
        f"w, v = np.linalg.eig(np.array({ROWS}))",
        f"print(la.eigvals(a={ROWS})[0])",
        f"P, J = Matrix({ROWS}).jordan_form()",
        "sp.Matrix([[0.5, 3], [2, 4]]).T.eigenvals(multiple=True)",
        "np.transpose([[0.5, 3], [2, 4]])",
        "np.array([[0.5, 3], [2, 4]]).conj().T.astype(float)",
        f"H = Qobj({ROWS}, dims=[[2], [2]])",
        f"A = scipy.sparse.csr_matrix({ROWS})",
        f"pd.DataFrame({ROWS}, index=['a', 'b'], columns=['a', 'b'])",
        f"sage: A = matrix(QQ, {ROWS})\nsage: A.eigenvalues()",
        f"JordanDecomposition[{BRACES}]",
        f"{{vals, vecs}} = Eigensystem[N[{BRACES}, 30]]",
        f"CharacteristicPolynomial[{BRACES}, x]",
        f"{BRACES} // Eigenvalues // N",
        "Transpose[{{0.5, 3}, {2, 4}}] // MatrixForm",
        f"Eigenvalues@{BRACES}",
        f"eigenvalues of {BRACES}",
        f"LinearAlgebra:-Eigenvalues(Matrix({ROWS}));",
        "with(LinearAlgebra):\nEigenvectors(<<0.5, 3> | <2, 4>>);",
        "eigen(matrix(c(0.5, 3, 2, 4), 2))$values",
        "t(matrix(c(0.5, 2, 3, 4), 2))",
        "using LinearAlgebra\nF = eigen([0.5 2; 3 4])",
        "Matrix{Float64}([0.5 2; 3 4]) |> eigvals",
        "A = @SMatrix [0.5 2; 3 4]",
        "A ≔ ⟨⟨0.5, 3⟩ | ⟨2, 4⟩⟩:",
        "? mateigen([0.5, 2; 3, 4])",
        "%1 = [0.5, 2; 3, 4]",
        f"def plant():\n    '''The plant's matrix (2 x 2).'''\n    return np.array({ROWS})",
        f"def plant() -> np.ndarray: return np.array({ROWS})",
        "function A = plant()\n  A = [0.5 2; 3 4];\nend",
        "function plant()\n    return [0.5 2; 3 4]\nend",
        "plant <- function() {\n  return(matrix(c(0.5, 3, 2, 4), 2))\n}",
        f"A: np.ndarray = np.array({ROWS})",
        f"const A = {ROWS}; // rows\nconsole.log(math.eigs(A));",
    ],
)
def test_a_literal_inside_a_call_or_a_function(text):
    assert_entries(read(text), A)


@pytest.mark.parametrize(
    "text",
    [
        "g, k = 0.5, 2\nH = np.array([[g, k], [3, 4]])",
        "(g, k) = (1/2, 2)\nH = [g k; 3 4]",
        "g = h = 2\nH = np.array([[1/g, h], [3, g*h]])",
        "clc, g = 0.5, k = 2;\nH = [g k; 3 4]",
        "g: float = 0.5\nH = np.array([[g, 2], [3, 4]])",
        "h = 2;\nA = 1/h^2 * [2 8; 12 16]",
        "g <- 0.5\nmatrix(c(g, 3, 2, 4), 2)",
        "g := 1/2:\nA := Matrix([[g, 2], [3, 4]]):",
        "z = 2i;\nA = [0.5 3; (-1i*z) 4]'",
    ],
)
def test_assigned_numbers_are_put_in(text):
    assert_entries(read(text), A)


@pytest.mark.parametrize(
    "text",
    [
        "from sympy import *\nt = symbols('t', real=True)\nM = Matrix([[1, t], [3, 4]])",
        "s, t = sp.symbols('s t')\nM = sp.Matrix([[1, t], [3, 4]])",
        "t = Symbol(r'\\tau')\nMatrix([[1, t], [3, 4]]).eigenvals()",
        "syms s t real\nA = [1 t; 3 4]\neig(A)",
        "t = 5\ndef H(t, s=2):\n    return np.array([[1, t], [3, 4]])",
        "H = lambda t: np.array([[1, t], [3, 4]])",
        "H = @(t) [1 t; 3 4];",
        "H(t) = [1 t; 3 4]",
        "H[t_] := {{1, t}, {3, 4}}\nPlot[Eigenvalues[H[t]], {t, 0, 1}]",
        "H := t -> Matrix([[1, t], [3, 4]]);",
        "H <- function(t) matrix(c(1, 3, t, 4), 2)",
        "for t in np.linspace(0, 1):\n    H = np.array([[1, t], [3, 4]])",
        "Matrix2d H(double t) {\n  Matrix2d m;\n  m << 1, t, 3, 4;\n  return m;\n}",
    ],
)
def test_symbols_and_arguments_are_parameters(text):
    assert read(text) == read("[1 t; 3 4]")


@pytest.mark.parametrize(
    "text",
    [
        f"{MATLAB}\ncondeig(A)\npseudospectra_of(A)\nmine(A, 3)\nA'\nA*A\nA(1, :)",
        f"{MATLAB}\nfprintf('A = %f (%d\\n', A(1), 2)\nB = A; B(1, 1) = 0;\nif A(1) == 2, end",
        "A = [0.5 2; 3 4], eig(A)",
        f"{MATLAB}\nA = sym(A);\nB = zeros(2, 2);\nx = [1; 2];\nplot([0 1], [2 3])",
        f"{NUMPY}\nA.shape\nA @ A\nnp.linalg.matrix_power(A, 2)\nplt.imshow(A)\nA.dot(A)",
        f'{NUMPY}\nprint("A =", A, end="")\nprint("%d" % len(A))\nprint(f"{{A}} #1")',
        f"{NUMPY}\nB = np.zeros((2, 2))\nw, v = mine(A)\nassert A[0, 0] == 0.5\nf = g(A=A.copy())",
        f"{NUMPY}\nB = A.copy()\nB[0, 0] = 1\nx = A[0, 0]\nx += 1\nnp.sort(A)",
        f"A = Matrix({ROWS})\nA.eigenvals(multiple=True)\nA.subs({{t: 1}})\nA.exp()",
        f">>> {NUMPY}\n>>> np.linalg.eig(A)\n"
        "(array([-0.7, 5.2]), array([[-0.8, -0.3],\n [0.5, -0.9]]))",
        f"A = {BRACES};\nMatrixExp[A t]\nA . A // MatrixForm\nSolve[Det[A - x] == 0, x]",
        f"{R}\nrownames(A) <- colnames(A) <- c('a', 'b')\nsolve(A) %*% A\nsummary(A)",
        f"A := Matrix({ROWS});\nJordanForm(A, output = 'Q');\nMatrixInverse(A);",
    ],
)
def test_statements_that_only_use_the_matrix(text):
    matrix = read(text)
    assert_entries(matrix, A)
    assert "skipped" in matrix.notes[-1]


@pytest.mark.parametrize(
    "text",
    [
        f"double[][] a = {BRACES};",
        f"double[][] a = new double[][] {BRACES};",
        f"double[,] a = new double[2, 2] {BRACES};",
        f"double a[][] = {BRACES};",
        f"RealMatrix m = MatrixUtils.createRealMatrix(new double[][] {BRACES});",
        "static const float a[2][2] = {\n  {0.5f, 2.f}, // first\n  {3, 4}  // last\n};",
        "double a[2][2] = {0.5, 2, 3, 4};",
        "double a[N][N] =\n{\n  {1.0/2, std::sqrt(4)},\n  {3, pow(2, 2)}\n};",
        f"std::vector<std::vector<double>> a = {BRACES};",
        f"std::array<std::array<double, 2>, 2> a = {{{BRACES}}};",
        f"Eigen::Matrix<double, 2, 2> a{BRACES};",
        f"arma::mat a = {BRACES};",
        "Eigen::MatrixXd m(2, 2);\nm << 0.5, 2, 3, 4;",
        "Matrix2cd m;\nm << std::complex<double>(0.5, 0), 2, 3, 4;",
        "m << 0.5, 2,\n     3, 4;",
        "Matrix2d m = (Matrix2d() << 0.5, 2, 3, 4).finished();",
        "cv::Mat m = (cv::Mat_<double>(2, 2) << 0.5, 2, 3, 4);",
        """#include <Eigen/Dense>
        using namespace Eigen;
        int main()
        {
            const double g = 0.5, k = 2;
            Vector4d v;
            v << 1, 2, 3, 4;
            Matrix2d A;
            A << g, k,
                 3, 4;
            EigenSolver<Matrix2d> solver(A);
            for (int i = 0; i < 2; i++) { std::cout << "A = " << A(i, i) << std::endl; }
            std::cout << A.eigenvalues() << "\\n";
            return 0;
        }""",
        f"""public class Main {{
            public static void main(String[] args) {{
                double[][] a = {BRACES};
                System.out.println(Arrays.deepToString(a));
            }}
        }}""",
    ],
)
def test_c_java_and_eigen(text):
    assert_entries(read(text), A)


@pytest.mark.parametrize(
    "text",
    [
        f"{NUMPY}\nA.fill(0)",
        f"{NUMPY}\nA[0].sort()",
        f"{NUMPY}\nperturb(A)",
        f"{NUMPY}\nnp.random.shuffle(A)",
        f"{NUMPY}\nnp.add(A, 1, out=A)",
        f"{NUMPY}\nA **= 2",
        f"{NUMPY}\nA[0, 0], x = 1, 2",
        f"{NUMPY}\nx, A = 1, 2",
        f"{NUMPY}\nA = A.astype(int)",
        f"{NUMPY}\nB = A.T\nB[0, 1] = 7",
        f"{NUMPY}\nfor row in A:\n    row[0] = 7",
        f"A = {ROWS}\nA.append([5, 6])",
        f"A = {ROWS}\ndel A[0]",
        f"A = Matrix({ROWS})\nA.row_swap(0, 1)",
        f"A = torch.tensor({ROWS})\nA.mul_(2)",
        f"{MATLAB}\nF = lu!(A)",
        f"{MATLAB}\nA .*= 2",
        f"{MATLAB}\nB = A\nB[1, 1] = 7",
        f"{MATLAB}\neval('A(1) = 7')",
        f"{MATLAB}\ndisp(1), A (1, 2) = 7",
        f"A = {BRACES};\nDo[A[[k, k]] = 0, {{k, 2}}]",
        f"A = {BRACES};\nAppendTo[A, x]",
        f"{R}\ndiag(A) <- 0",
        f"{R}\nfor (k in 1:2) {{ A[k, k] <- 0 }}",
        f"A := Matrix({ROWS});\nRowOperation(A, 1, 2, inplace = true);",
        "A: matrix([1, 2], [3, 4]);\nA[1, 2]: 7;",
        f"double A[2][2] = {BRACES};\nA[0][1]++;",
        f"double A[2][2] = {BRACES};\nscale(&A, 2);",
        "Matrix2d A;\nA << 1, 2, 3, 4;\nA.transposeInPlace();",
        "Matrix2d A;\nA << 1, 2, 3, 4;\nA.row(0) << 5, 6;",
        "Matrix2d A;\nA << 1, 2, 3, 4;\nA << 5, 6, 7, 8;",
    ],
)
def test_what_may_change_the_matrix(text):
    assert "may change 'A'" in refusal(text).message


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("expm([1 2; 3 4])", "code is never run"),
        ("eig(inv([1 2; 3 4]))", "code is never run"),
        ("eig([1 2; 3 4] + B)", "code is never run"),
        (f"A = mine({ROWS})", "code is never run"),
        (f"np.kron(B, {ROWS})", "code is never run"),
        (f"np.array({ROWS}).astype(int)", "code is never run"),
        (f"np.array({ROWS}) % 2", "code is never run"),
        (f"csr_matrix({ROWS}, dtype=int)", "code is never run"),
        (f"{BRACES} // Inverse", "code is never run"),
        ("matrix(c(1, 2, 3, 4), 2) %*% B", "code is never run"),
        ("np.diag([1, 2, 3])", "code is never run"),
        ("np.array([1, 2, 3, 4]).reshape(2, 2)", "code is never run"),
        ("eig([1 2; 3 4], [5 6; 7 8])", "several matrices"),
        ("double a[2][2] = {{1/2, 2}, {3, 4}};", "divides integers"),
        (
            "int n = 2;\ndouble h = 1/n;\ndouble a[2][2] = {{h, 2}, {3, 4}};",
            "line 2: '1/n' divides",
        ),
        (f"double a[3][3] = {BRACES};", "3 rows are declared"),
        (f"double a[2][3] = {BRACES};", "2 rows and 3 columns"),
        ("Matrix3d m;\nm << 1, 2, 3, 4;", "3×3 matrix is declared"),
        ("MatrixXd m(1, 4);\nm << 1, 2, 3, 4;", "1 row and 4 columns"),
        ("g = 1\ng += 1\nA = [g 2; 3 4]", "more than once"),
        ("g = 1\ng, k = f()\nA = [g 2; 3 4]", "more than once"),
        ("I = eye(2);\nA = [I 0; 0 I]", "line 1: the value of 'I'"),
        (f"pd.DataFrame({ROWS}, index=['a', 'b'], columns=['b', 'a'])", "different orders"),
        (R[:-1] + ", dimnames = list(c('a', 'b'), c('b', 'a')))", "different orders"),
        (f"{R}\nrownames(A) <- c('a', 'b')\ncolnames(A) <- c('b', 'a')", "different orders"),
        (f'{{"columns": ["b", "a"], "index": ["a", "b"], "data": {ROWS}}}', "different orders"),
        ("     s b  s a\ns a  1.5  2.0\ns b  3.0  4.5", "different orders"),
    ],
)
def test_what_is_another_matrix_than_the_one_written(text, cause):
    assert cause in refusal(text).message


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("grcar.m", "a file's name"),
        ("my data/plant 2.csv", "a file's name"),
        ("C:\\work\\plant", "a file's name"),
        ("https://example.org/a", "address"),
        ("grcar", "the gallery"),
        ("eye(3)", "code is never run"),
        ("A = rand(3, 3);", "code is never run"),
        ("import numpy as np\nA = np.zeros((3, 3))", "code is never run"),
        ("gallery('grcar', 6)", "code is never run"),
        ("IdentityMatrix[3]", "code is never run"),
        ('{"a": {"a": 1, "b": 3}, "b": {"a": 2, "b": 4}}', "which are rows"),
        ("{0: {0: 1, 1: 3}, 1: {0: 2, 1: 4}}", "which are rows"),
        ("hello", "holds no matrix"),
        ("5", "1×1"),
        ("1.5e3", "1×1"),
        ("sqrt(2)", "1×1"),
    ],
)
def test_what_is_no_matrix_is_told_why(text, cause):
    assert cause in refusal(text).message


def tabular(*rows, rule=1):
    lines = [rf"{row} \\" for row in rows]
    lines.insert(rule, r"\midrule")
    return "\n".join(
        [r"\begin{tabular}{lrr}", r"\toprule", *lines, r"\bottomrule", r"\end{tabular}"]
    )


@pytest.mark.parametrize(
    "text",
    [
        "           high tide  low tide\n"
        "high tide        0.5       2.0\nlow tide         3.0       4.0",
        "        node 1  node 2\nnode 1     0.5     2.0\nnode 2     3.0     4.0",
        "node 1  node 2\nnode 1     0.5     2.0\nnode 2     3.0     4.0",
        "to      node 1  node 2\nfrom\nnode 1     0.5     2.0\nnode 2     3.0     4.0",
        "to      a    b\nfrom\na     0.5  2.0\nb     3.0  4.0",
        "       node 1 node 2\nnode 1    0.5      2\nnode 2    3.0      4",
        "   first name  \\\n0         0.5   \n1         3.0   \n\n"
        "   last name  \n0        2.0  \n1        4.0  ",
        "     0    1\n0  0.5  2.0\n1  3.0  4.0\n\n[2 rows x 2 columns]",
        "     well\nwell  0.5\nill   3.0\n     ill\nwell   2\nill    4",
        "     well\n[1,]  0.5\n[2,]  3.0\n     ill\n[1,]   2\n[2,]   4",
        "|     |   a |   b |\n|:----|----:|----:|\n| a x | 0.5 |   2 |\n| b x | 3   |   4 |",
        tabular(" & 0 & 1", "0 & 0.500000 & 2.000000", "1 & 3.000000 & 4.000000"),
        tabular("0 & 1", "0.5 & 2", "3 & 4"),
        tabular("{} & node 1 & node 2", "node 1 & 0.5 & 2", "node 2 & 3 & 4"),
        tabular("to & a & b", "from &  & ", "a & 0.5 & 2", "b & 3 & 4", rule=2),
        "\\begin{table}[h]\n\\caption{Rates}\n\\centering\n"
        + tabular(" & a & b", "a & $\\frac12$ & 2", "b & 3 & 4")
        + "\n\\end{table}",
        r"\begin{array}{c|cc} & x & y \\ \hline x & 0.5 & 2 \\ y & 3 & 4 \end{array}",
        r"\bordermatrix{ & x & y \cr x & 0.5 & 2 \cr y & 3 & 4}",
        r"\pmatrix{0.5&2\cr3&4}",
        r"\begin{pmatrix} 0.5 && 2 \\\hline3 && 4 \end{pmatrix}",
        "Quantum object: dims=[[2, 1], [2, 1]], shape=(2, 2), type='oper', dtype=Dense\n"
        "Qobj data =\n[[0.5 2. ]\n [3.  4. ]]",
        "Quantum object: dims = [[2, 1], [2, 1]], shape = (2, 2), type = oper\n"
        "Qobj data =\n[[0.5 2. ]\n [3.  4. ]]",
        "<StateSpace>: sys[0]\nInputs (1): ['u[0]']\nOutputs (1): ['y[0]']\n"
        "States (2): ['x[0]', 'x[1]']\n\nA = [[0.5 2. ]\n     [3.  4. ]]\n\n"
        "B = [[1.]\n     [0.]]\n\nC = [[1. 0.]]\n\nD = [[0.]]",
        "[5.0000000000000000000 E-1 2]\n\n[3 4]",
        "[5.000 E-1, 2; 3, 4.000 E0]",
        "Matrix([[S(1)/2, Float('2.0', precision=53)], [Integer(3), Pow(2, 2)]])",
    ],
)
def test_printed_tables_and_objects(text):
    assert_entries(read(text), A)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("        n 1  n 2  n 3\nnode 1  0.5  2.0  1.0\nnode 2  3.0  4.0  1.0", "row"),
        ("        n 1  n 2  n 3\nnode 1    5    2    1\nnode 2    3    4    1", "row"),
        ("     well\nwell  0.5\nill   3.0\n     ill\nill    4\nwell   2", "may hold labels"),
        ("    2 2\n1 1 1 0\n2 1 3 4", "row"),
        (r"\begin{pmatrix} 1 && 2 \\ 3 & 4 & 5 \\ 6 & 7 & 8 \end{pmatrix}", "the entry is empty"),
    ],
)
def test_faulty_tables_stay_refused(text, cause):
    assert cause in refusal(text).message
