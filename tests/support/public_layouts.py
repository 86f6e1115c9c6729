"""Made-up rows under the headings of public tables, for tests of parsing. They are not test results."""

CORBEL = {"fck": 33, "av": 200, "b": 250, "wc": 320, "d": 400, "h": 440, "rf": 0.01, "rh": 0.004, "rv": 0}
CORBEL |= {"fyt": 500, "fyh": 450, "fyv": 0, "Nc": 0, "Vexp": 555.5}

BEAM = {"Cross_section": "R", "Test_Type": "SS_FPB_MONO", "Sustained Loading": 0, "W (mm)": 180, "D (mm)": 250}
BEAM |= {"L (mm)": 2500, "Bottom Cover (mm)": 40, "Top Cover (mm)": 30, "Reinforcement_Design": "T_C"}
BEAM |= {"Tension Ratio (%)": 1.2, "Comp Ratio (%)": 0.2, "Longitudinal_Type": "D", "End_Anchorage": "S"}
BEAM |= {"fy (MPa)": 500, "fsu (MPa)": 600, "Volumetric Ratio": 0.5, "Cement_Type": "OPC", "fc (MPa)": 33}
BEAM |= {"Corrosion_Method": "C", "Lc (mm)": 0, "Mass Loss (%)": 0, "Shear Span (mm)": 800, "M_max_exp": 55.5}

COLUMN = {"series": "Made up 2001", "label": "No. 1", "shape": "rectangle", "failure": "shear"}
COLUMN |= {"configuration": "double cantilever", "p_delta": "shear", "b_mm": 300, "h_mm": 400, "shear_span_mm": 600}
COLUMN |= {"axial_kN": 500, "fc_MPa": 33, "fy_MPa": 450, "fu_MPa": 600, "n_bars": 10, "bar_mm": 20, "bar2_mm": 16}
COLUMN |= {"cover_perp_mm": 22, "inter_bars_perp": 2, "inter_bars_par": 1, "cover_to_hoop_centre_mm": ""}
COLUMN |= {"tie_legs": 2, "tie_mm": 8, "tie_spacing_mm": 200, "fyt_MPa": 400, "fut_MPa": "", "peak_kN": 255.5}
COLUMN |= {"flags": ""}


def rows_of(base, *changes):
    return [list(base), *(list((base | change).values()) for change in changes)]


def text_of(base, *changes):
    return "".join(",".join(map(str, row)) + "\n" for row in rows_of(base, *changes))
