import pytest
from check_cases import EXAMPLES, answer, axial, beam, carrying, column, external, no_answer, point, solving

from rcverify.engine import InputError, analyse
from rcverify.engine.errors import Fault
from rcverify.engine.verification.analysing import analyse_each
from rcverify.engine.verification.variants import compare_strategies, study_mesh

BEAM = beam([point("design", 10, 2700)])


def test_self_weight_and_constant_loads_are_held_unfactored():
    loads = [point("permanent", 20, 2000, constant=True), point("imposed", 10, 2700), point("snow", 5, 3000)]
    result = analyse(beam(loads, tables={"analysis": {}}), runner=solving(carrying(200)))
    assert result.resistance.value == pytest.approx(0.2 * 550 - 20 - 25 * 0.3 * 0.5 * 5.4)
    assert result.load_factor == pytest.approx(result.resistance.value / 15)


def test_a_run_that_stops_gives_null():
    document = analyse(BEAM, runner=solving(lambda job: no_answer(curve=((1.0, 5.0),)))).to_json()
    assert (document["resistance"], document["failure_mode"], document["converged"]) == (None, None, False)


def test_a_load_above_the_squash_load_gives_no_resistance():
    loads = [axial("design", 6000, constant=True), {"action": "design", "direction": "lateral", "force": "1 kN"}]
    result = analyse(column(loads, 2000))
    assert result.resistance is None
    assert "held loads" in result.reason


def test_a_member_that_the_solver_refuses_does_not_stop_the_others():
    def solve(job):
        if job.member.loads[0].force > 15e3:
            raise InputError([Fault("analysis.element_size", "too fine")])
        return answer(2.0)

    members = [BEAM, beam([point("design", 20, 2700)]), external(), BEAM]
    first, refused, other_kind, last = analyse_each(members, solving(solve))
    assert first.resistance.value == last.resistance.value == 20
    assert "too fine" in str(refused)
    assert "nothing to analyse" in str(other_kind)


def test_a_mesh_study_warns_of_a_resistance_that_moves():
    runner = solving(lambda job: answer((job.member.analysis.element_size or 100) ** 0.2))
    result = study_mesh(analyse(BEAM, runner=runner), runner)
    assert [variant.ratio for variant in result.variants] == pytest.approx([2**0.2, 1, 0.5**0.2])
    assert "-13%" in result.warnings[-1]


def test_strategies_side_by_side():
    runner = solving(lambda job: answer(3.0 if job.member.analysis.strategy == "en1992" else 2.0))
    main = analyse(BEAM, runner=runner)
    assert [each.ratio for each in compare_strategies(main, ["default", "en1992"], runner).variants] == [1, 1.5]
    with pytest.raises(InputError, match="Choose from default"):
        analyse(BEAM, strategy="best", runner=runner)


def test_the_example_of_the_python_page(monkeypatch, capsys):
    monkeypatch.chdir(EXAMPLES.parent)
    page = (EXAMPLES.parent / "docs" / "python.md").read_text(encoding="utf-8")
    exec(page.split("```python")[1].split("```")[0], {})
    printed = capsys.readouterr().out
    assert printed.startswith("pass 0.")
    assert 'format Did you mean "ecov"?' in printed
