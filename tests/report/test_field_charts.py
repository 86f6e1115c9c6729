from itertools import combinations

from matplotlib.backends.backend_agg import FigureCanvasAgg
from member_files import example

from rcverify.engine.results.analysis import PlaneField
from rcverify.engine.results.runs import Picture, Run
from rcverify.report.charts.fields import view_of


def test_the_labels_of_a_slender_beam_s_colour_bars_do_not_overlap():
    beam = example("beam", {"geometry.length": "13.5 m"})
    nodes = (0, 0), (13500, 0), (13500, 600), (0, 600)
    field = PlaneField(nodes, ((0, 1, 2, 3),), (), crack_width=(3.41,), compression=(33.7,), angle=(0.0,))
    figure = view_of(beam, Picture("L1/mean", field), Run("L1/mean", "mean", "stopped", None, None, None)).figure()
    FigureCanvasAgg(figure).draw()
    for view in figure.axes:
        (bar,) = view.child_axes
        shown = [label for label in bar.get_yticklabels() if label.get_position()[1] <= bar.get_ylim()[1]]
        assert len(shown) >= 2
        assert not any(a.get_window_extent().overlaps(b.get_window_extent()) for a, b in combinations(shown, 2))
