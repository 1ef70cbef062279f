import pytest

from wilkinson_server.cli import COMMANDS, distance


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_has_help(run, command):
    assert command in run("").out
    status, out, _ = run(f"{command} --help")
    assert status == 0 and out.startswith(f"usage: wilkinson {command}")


@pytest.mark.parametrize(
    ("command", "stdin", "cause"),
    [
        ("distance absent.csv", "", "absent.csv: No such file"),
        ("distance .", "", "Is a directory"),
        ("distance ragged.csv", "", "ragged.csv: line 2"),
        ("distance -", "", "standard input: "),
        ("distance -", "[1 NaN; 3 4]", "column 2"),
        ("distance - --field real", "[1 2i; 3 4]", "needs a real matrix"),
        ("distance - -", "", "only once"),
        ("distance [1,2;3,4]", "", "pipe it in"),
        ("distance epsilon.m", "", "--set"),
        ("distance -", "[b K; 1 2]", "--set b=VALUE, and likewise for K"),
        ("distance -", "[e 0; 1 2]", "write exp(1)"),
        ("distance frank.csv --set t=1", "", "no parameter 't'"),
        ("distance frank.csv --digits 0", "", "positive whole number"),
        ("distance frank.csv frank.csv --digits 5000", "", "raise it with --max-digits"),
        ("distance frank.csv --max-input-bytes 5", "", "raise it with --max-input-bytes"),
        ("distance frank.csv --time-limit nan", "", "positive number of seconds"),
        ("distance frank.csv --certificate", "", "--save-certificate"),
        ("distance frank.csv --scheduler 127.0.0.1", "", "must be like tcp://"),
        ("equation frank.csv --complex --symbolic", "", "not allowed with"),
        ("equation frank.csv --count-zeros 1 --zeros all", "", "does not go with"),
        ("equation frank.csv --count-zeros many", "", "rational number"),
        ("equation -", "[1 sqrt(2); 3 4]", "rational matrix is needed"),
        ("sweep frank.csv --range 0 1", "", "needs a matrix with a parameter"),
        ("sweep epsilon.m --range 0 1 --log", "", "must not include 0"),
        ("sweep epsilon.m --range 0 x", "", "'x' is not a real number"),
        ("sweep epsilon.m --range 0 1 --points 1000000000", "", "--max-sweep-length"),
        ("sweep epsilon.m --values 1,,2", "", "value 2"),
        ("gallery hilbert", "", "it has frank"),
        ("gallery frank 12", "", "NAME=VALUE"),
        ("nearest frank.csv", "", "invalid choice"),
    ],
)
def test_bad_input_names_its_cause(run, command, stdin, cause):
    status, out, err = run(command, stdin)
    assert (status, out) == (2, "")
    assert cause in err


def test_text_from_a_file_cannot_steer_the_terminal(run):
    done = run("distance -", "title \x1b[2J\n1,2\n3,\x1b]0;x\x07\n")
    assert done.status == 2 and "\x1b" not in done.out + done.err


def test_a_bug_gives_one_line_unless_asked(run, monkeypatch):
    monkeypatch.setattr(distance, "nearest_matrix", lambda *args, **options: 1 / 0)
    status, _, err = run("distance frank.csv")
    assert status == 1 and err.count("\n") == 1 and "internal error (ZeroDivisionError" in err
    monkeypatch.setenv("WILKINSON_TRACEBACK", "1")
    with pytest.raises(ZeroDivisionError):
        run("distance frank.csv")
