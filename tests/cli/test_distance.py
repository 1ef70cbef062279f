import os

import numpy
import pytest

from wilkinson.methods import call
from wilkinson_server.cli import distance

FRANK = "0.191003760630404"


def test_grcar_6_over_the_complex_numbers(run):
    status, out, err = done = run("distance grcar.m --field complex")
    assert (status, err) == (0, "")
    assert "Complex distance 0.215185766614040 Status certified" in done.words
    assert len(out.splitlines()) < 24 and "--full" in out


def test_bounded_is_explained(run):
    words = run("distance grcar.m --digits 6 --no-prove-real").words
    assert "Real distance 0.300718 Status bounded" in words
    assert "nearest real matrix with a multiple eigenvalue that was found" in words
    assert "It is proved that none is nearer than 0.215185" in words


@pytest.mark.parametrize(
    ("text", "phrase"), [("[2 1; 0 2]", "is defective"), ("[2 0; 0 2]", "is diagonalizable")]
)
def test_a_matrix_already_in_the_set(run, text, phrase):
    words = run("distance -", text).words
    assert "Real distance 0 " in words and phrase in words


def test_json_is_the_result_of_the_method(run, folder):
    params = {"matrix": (folder / "frank.csv").read_text(), "digits": 30, "certificate": True}
    assert run("distance frank.csv --json --digits 30 --certificate").json == call(
        "nearestMatrix", params
    )


def test_a_small_matrix_is_shown_whole(run):
    words = run("distance -", "[0 0; 0 1]").words
    assert "Real distance 0.500000000000000" in words
    assert "Nearest matrix B: " in words and "Perturbation B − A: " in words


def test_full_shows_every_digit_within_the_width(run, monkeypatch):
    monkeypatch.setenv("COLUMNS", "60")
    out = run("distance grcar.m --field complex --full").out
    assert max(map(len, out.splitlines())) <= 60
    assert "imaginary part, columns 5 to 6:" in out
    nearest = run("distance grcar.m --field complex --json").json["matrix"]
    shown = out.split()
    assert all(x.rstrip("0") in shown for part in nearest.values() for row in part for x in row)


def test_the_readers_notes_and_options(run):
    table = "a,b,c\n3,2,1\n2,2,1\n0,1,1\n"
    assert run("distance -", table).out.startswith("Note: ")
    assert run("distance - --json", table).json["notes"]
    labelled = "7,8,9\n3,2,1\n2,2,1\n0,1,1\n"
    assert run("distance - --json --header", labelled).json["distance"] == FRANK


def test_name_picks_an_array(run):
    numpy.savez("two.npz", first=numpy.eye(2), second=numpy.loadtxt("frank.csv", delimiter=","))
    status, _, err = run("distance two.npz")
    assert status == 2 and all(word in err for word in ("first", "second", "--name"))
    assert run("distance two.npz --name second --json").json["distance"] == FRANK


def test_set_gives_a_parameter_its_value(run):
    done = run("distance epsilon.m --set t=1 --field complex --digits 6 --json")
    assert done.json["distance"] == "0.411765"


def test_a_time_limit_gives_bounds(run):
    done = run("distance grcar.m --field complex --time-limit 1e-9 --json")
    assert (done.status, done.json["status"]) == (0, "bounded")
    assert float(done.json["lower"]) <= 0.2151857 < float(done.json["upper"])


@pytest.mark.parametrize("workers", [1, 2])
def test_many_files_give_a_line_each_and_bad_ones_stop_nothing(run, workers):
    files = ["ragged.csv", "frank.csv", "absent.csv", "-", "grcar.m"]
    done = run(f"distance {' '.join(files)} --field complex --workers {workers}", "[0 0; 0 1]")
    assert done.status == 2
    assert [line["file"] for line in done.lines] == files
    found = [line.get("distance") for line in done.lines]
    assert found == [None, FRANK, None, "0.500000000000000", "0.215185766614040"]
    assert done.lines[0]["error"]["code"] == -32602
    assert "wilkinson: absent.csv: No such file" in done.err


class Fatal(distance.Job):
    def __call__(self, data, host=None):
        if data == b"fatal":
            os.kill(os.getpid(), 9)
        return super().__call__(data, host)


def test_a_file_that_kills_its_worker_stops_nothing(run, folder, monkeypatch):
    monkeypatch.setattr(distance, "Job", Fatal)
    (folder / "fatal").write_text("fatal")
    done = run("distance frank.csv fatal frank.csv frank.csv fatal fatal --workers 2")
    assert done.status == 1
    assert [line.get("distance") for line in done.lines] == [FRANK, None, FRANK, FRANK, None, None]
    assert "a worker process died" in done.lines[1]["error"]["message"]
