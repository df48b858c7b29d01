import pytest

from support.reading import file_of, outline, refusal, tree_of

NEURON = "1 1 0 0.5 0 1 -1\n2 3 1.25 2 0 1 1\n3 3 -1 2 0 1 1\n"


@pytest.mark.parametrize(
    "content",
    [
        ("# units: µm, by Jürgen\n" + NEURON).encode("latin-1"),
        NEURON.replace(" ", "\t"),
        NEURON.replace(" ", ","),
        NEURON.replace(" ", ", "),
        NEURON.replace(".", ","),
        NEURON.replace(" ", ";").replace(".", ","),
        NEURON.replace("\n", ".0 0 0 # extra columns\n"),
    ],
)
def test_it_is_known_by_its_content(content):
    found = file_of(content, "neuron.txt")
    assert (found.format, found.tree.parents.tolist(), found.tree.notes) == ("swc", [-1, 0, 0], ())
    assert found.tree.positions.tolist() == [[0, 0.5], [1.25, 2], [-1, 2]]


def test_row_numbers_are_ids_and_no_labels_and_the_rest_is_data():
    neuron = tree_of(NEURON)
    assert (neuron.ids, outline(neuron), neuron.is_spatial) == (("1", "2", "3"), "(,)", True)
    assert (neuron.data["type"], neuron.data["radius"]) == ((1, 3, 3), (1, 1, 1))
    assert neuron.data["structure"] == ("soma", "basal dendrite", "basal dendrite")


def test_numpy_writes_ids_as_floats():
    rows = [" ".join(f"{float(cell):.18e}" for cell in line.split()) for line in NEURON.splitlines()]
    assert tree_of("\n".join(rows)).ids == ("1", "2", "3")


def test_a_title_and_a_header_are_skipped():
    assert tree_of("My neuron\nn type x y z r parent\n" + NEURON, "n.swc").ids == ("1", "2", "3")


def test_the_loss_of_z_is_told():
    assert "z is not used" in tree_of(NEURON + "4 3 5 5 5 1 3").notes[0]


def test_a_short_line_is_named():
    assert "Line 4" in refusal(NEURON + "4 3 5 5")
