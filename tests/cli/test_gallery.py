import pytest

from wilkinson.formats.gallery import GALLERY
from wilkinson.methods import call


def test_the_listing_gives_commands_that_work(run):
    commands = [line for line in run("gallery").out.splitlines() if line[:1].isalpha()]
    assert [command.split()[0] for command in commands] == list(GALLERY)
    for command in commands:
        assert run(f"gallery {command}").out == run(f"gallery {command.split()[0]}").out != ""
    assert run("gallery --json").json == call("gallery")


@pytest.mark.parametrize("option", ["", "--json", "--format mtx", "--format latex"])
def test_a_matrix_pipes_into_distance(run, option):
    text = run(f"gallery kahan n=5 s=3/5 {option}").out
    assert run("distance - --json --digits 7", text).json["distance"] == "0.001370032"
