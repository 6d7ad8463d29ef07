"""What a design brings to the placer of its macros: tracks, the layers of pins, halos and weights."""

import pickle

import click
import pytest
from designs import DEF, LEF, RAM_0, RAM_1, changed, design
from reading import quietly, saved

import polypack as pp
from polypack.chips.design import Design, Master
from polypack.cli.options import floorplan_options

TRACKS = "TRACKS X 100 DO 10 STEP 200 LAYER m1 ;"


def design_in(folder, text=DEF, lef=LEF, **options):
    return quietly(pp.load, design(folder, text, lef), **options).source.design


def circuit(folder, nets="NetDegree : 2\nm I\nn O\n"):
    saved(folder, "c.nets", "UCLA nets 1.0\n" + nets)
    return saved(folder, "c.nodes", "UCLA nodes 1.0\nm 6 4\nn 2 2\n")


@pytest.mark.parametrize(
    ("stated", "tracks"),
    [
        (TRACKS, {}),
        (TRACKS + " tracks y -50 do 9 step 400 mask 2 samemask layer M1 ;", {"M1": (1, ((-0.05, 0.4),))}),
        ("TRACKS Y 9 DO 5 STEP 270 LAYER m1 ; TRACKS Y 45 DO 5 STEP 270 LAYER m1 ;" * 2,
         {"M1": (1, ((0.009, 0.27), (0.045, 0.27)))}),
        ("TRACKS X 0 DO 5 STEP 100 LAYER m2\nm3 ; TRACKS Y 0 DO 5 STEP 100 LAYER m3 ;", {"M2": (0, ((0, 0.1),))}),
        ("TRACKS Y 0 DO 5 STEP 100 ; TRACKS Y 0 DO 0 STEP 9 LAYER m1 ; TRACKS Y 0 DO 1 STEP 0 LAYER m1 ;", {}),
    ],
)  # fmt: skip
def test_tracks_are_kept_in_the_preferred_direction(tmp_path, stated, tracks):
    assert design_in(tmp_path, changed(DEF, TRACKS, stated)).tracks == tracks


@pytest.mark.parametrize(
    "stated",
    ["Z 0 DO 5 STEP 9", "X 0 DO 5", "X a DO 5 STEP 9", "X 0 DO 2.5 STEP 9", "X 0 DO 5 STEP 0", "X 0 DO 5 STEP 9 m1"],
)
def test_malformed_tracks_are_refused(tmp_path, stated):
    with pytest.raises(pp.InputError, match=r"line 7: .*Write: TRACKS X START"):
        design_in(tmp_path, changed(DEF, TRACKS, f"TRACKS {stated} ;"))


def test_signal_pins_of_macros_have_the_layer_of_their_first_shape(tmp_path):
    lef = changed(LEF, "LAYER m1 ; RECT -1 0.5 0 1.5 ;", "LAYER m1 ; LAYER m3 ; RECT 0 0 1 1 ; LAYER m2 ; PATH 0 0 ;")
    layers = {one.master.name: one.master.signal_layers for one in design_in(tmp_path, lef=lef).instances}
    assert (layers["RAM"], layers["HOOK"], layers["INV"]) == ({"D[0]": "M3"}, {"Q": "M1"}, {})


@pytest.mark.parametrize("halo", [(0.75, 0.25), "0.75x0.25"])
def test_a_halo_is_the_least_of_each_macro_that_moves(tmp_path, halo):
    halos = {one.name: one.halo for one in design_in(tmp_path, halo=halo).instances if any(one.halo)}
    assert halos == {RAM_0: (1, 0.25, 0.75, 2), RAM_1: (0.75, 0.25) * 2, "hook": (0.75, 0.25) * 2}


def test_a_placers_circuit_takes_both_options(tmp_path):
    read = pp.load(circuit(tmp_path), outline=(30, 30), halo=1, weights={"boundary": 0}).source.design
    assert ([one.halo for one in read.instances], read.weights) == ([(1, 1, 1, 1)] * 2, {"boundary": 0})


@pytest.mark.parametrize(
    ("options", "message"),
    [
        *(({"halo": halo}, "halo: .* is not a margin") for halo in (-1, "5um", "nan", (1, 2, 3), (), True)),
        *(({"weights": {"wires": weight}}, "is not a weight") for weight in (-1, float("inf"), "2", None)),
        ({"weights": {"boundry": 1}}, 'Did you mean "boundary"'),
        ({"weights": 0}, "names no term"),
    ],
)
def test_bad_values_are_refused(tmp_path, options, message):
    with pytest.raises(pp.InputError, match=message):
        design_in(tmp_path, **options)


@pytest.mark.parametrize(("option", "value"), [("halo", 0), ("weights", {"wires": 1})])
def test_the_options_are_refused_where_they_would_be_idle(tmp_path, option, value):
    blocks = saved(tmp_path, "b.blocks", "a hardrectilinear 4 (0, 0) (0, 2) (2, 2) (2, 0)\n")
    loaded = quietly(pp.load, design(tmp_path))
    for source in ("chip", blocks, loaded, loaded.to_dict()):
        with pytest.raises(pp.InputError, match=f"^{option}: "):
            pp.load(source, **{option: value})


def test_weights_on_the_command_line():
    command = click.command()(floorplan_options(lambda **options: options["weights"]))

    def weights(*lists):
        return command.main([word for listed in lists for word in ("--weight", listed)], standalone_mode=False)

    assert weights("wires=2, arrays=0", "tracks=.5") == {"wires": 2, "arrays": 0, "tracks": 0.5}
    for slip in ("wires", "wires=1,5", "wires=1,wires=2"):
        with pytest.raises(click.BadParameter):
            weights(slip)


def test_macros_without_nets_get_a_warning(tmp_path):
    with pytest.warns(Warning, match="no nets"):
        pp.load(circuit(tmp_path, nets=""))


def test_pickles_keep_the_new_fields_and_may_lack_them(tmp_path):
    read = design_in(tmp_path, changed(DEF, "TRACKS X", "TRACKS Y"), weights={"arrays": 2})
    assert read.tracks and pickle.loads(pickle.dumps(read)) == read
    older = Design("old", "old.def", None)
    del older.tracks, older.weights
    assert pickle.loads(pickle.dumps(older)) == Design("old", "old.def", None)
    assert Master("old", "macro", (1, 1), (), {}, None, ()).signal_layers == {}
