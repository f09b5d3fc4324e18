"""The English of every assumption, warning and reason that a result can hold, by its released key.

The translations are in locale/. `messages.note` fills one in with its figures.
"""

_DECIDING_TEST = (
    "Tests cover {covered} of the {required} cycles. A test would decide: {cycles} cycles over {travel_deg:g}° at up "
    "to {torque_nm:g} N·m, about {hours:g} hours"
)
_VERDICT_ON_GAUGE = "The verdict hangs on the assumed gauge of w_p. "
_CHECK_ON_GAUGE = "A contact check hangs on the assumed gauge of w_p. "
_HALF_GAUGE = (
    "With half the gauge, w_p at {torque_nm:g} N·m in the case '{name}' would rise from {wp_um:.1f} to an estimated "
    "{other_um:.1f} µm, over its limit of {limit_um:g} µm."
)
_TWICE_GAUGE = (
    "With twice the gauge, w_p at {torque_nm:g} N·m in the case '{name}' would fall from {wp_um:.1f} to an estimated "
    "{other_um:.1f} µm, within its limit of {limit_um:g} µm."
)
_WORM = (
    "Worm and hob are Archimedean, and alike unless a hob is given; the thread covers the mesh and does not "
    "reach the undercut; the backlash is enough for the errors; "
)
_RATING_ASSUMPTIONS = {
    "relief_given": "Relief of the {flank} flank, as given: toe {toe:.0f}, heel {heel:.0f}, root {root:.0f}, "
    "tip {tip:.0f}, undercut edge {undercut:.0f} µm.",
    "relief_assumed": "Relief of the {flank} flank, assumed where not given: toe {toe:.0f}, heel {heel:.0f}, "
    "root {root:.0f}, tip {tip:.0f}, undercut edge {undercut:.0f} µm.",
    "hob": "The wheel is cut by a hob of module {module_mm:g} mm, {starts} start(s), pitch diameter {diameter_mm:g} mm "
    "and angles of {right_deg:g}° and {left_deg:g}°, at a centre distance of {distance_mm:g} mm and a tilt of "
    "{tilt_deg:g}°. Hob and machine are taken as exact.",
    "relief_hobbed": "Relief of the {flank} flank, calculated from the hob: up to {deepest_um:.0f} µm. No default is "
    "added.",
    "relief_added": "Given depths add to that on the {flank} flank: toe {toe:.0f}, heel {heel:.0f}, root {root:.0f}, "
    "tip {tip:.0f}, undercut edge {undercut:.0f} µm.",
    "relief_measured": "Relief of the {flank} flank, measured at {points} points ({source}). A smooth surface is "
    "fitted to them, with a residual of {residual_um:.1f} µm (root mean square). It is continued to the edges, "
    "and taken to be the same on every tooth.",
    "worm": _WORM + "shafts, bearings and housing are rigid and are not rated.",
    "worm_held_rigidly": _WORM + "worm and wheel are held rigidly.",
    "worm_on_bearings": _WORM
    + "the worm's radial bearings give way, while its shaft, the wheel's support and the housing are rigid.",
    "worm_on_shaft": _WORM
    + "the worm's shaft bends and its radial bearings give way, while the wheel's support and the housing are rigid.",
    "fillet_assumed": "The hob's tip and the worm's root are assumed to be rounded to {right:.2f} mm on the right "
    "flank and {left:.2f} mm on the left.",
    "material": "Material of the {member}: {name}, yield strength {yield_mpa:.0f} MPa, E {modulus_gpa:.0f} GPa, "
    "allowable root stress {bending_mpa:.0f} MPa.",
    "material_assumed": "No material is named, so steel {name} is assumed.",
    "both_yield": "Both flanks yield, at a limit pressure of about {pressure_mpa:.0f} MPa; w_p is their total. "
    "Hardening, friction and the lubricant film are left out of the contact.",
    "one_yields": "The softer {member} alone yields, at a limit pressure of about {pressure_mpa:.0f} MPa. "
    "Hardening, friction and the lubricant film are left out of the contact.",
    "gauge": "w_p is the largest mean over a square of {gauge_mm:.2f} mm on the flank.",
    "ends_assumed": "The teeth's ends are assumed to be chamfered, with no loss of length. A sharp end yields about "
    "twice as much.",
    "ends_chamfered": "The teeth's ends are chamfered by {chamfer_mm:g} mm. The chamfers carry no load, and the root "
    "keeps its whole length.",
    "ends_sharp": "The teeth's ends are sharp. A sharp end yields about twice as much as the model says, and w_p does "
    "not count that.",
    "ends_nearly_sharp": "The chamfer of {chamfer_mm:g} mm is narrower than the gauge of {gauge_mm:.2f} mm, so the "
    "teeth's ends may act as sharp ones. Those yield about twice as much as the model says.",
    "rim": "Teeth move each other through the worm's core and the wheel's rim, which is assumed to be {rim_mm:.1f} mm "
    "thick and rigid at its back.",
    "root_stress": "Root stress is the linearised stress of the root section, held against a static limit. The elastic "
    "peak in the fillet is several times higher; it bears on fatigue and is given for information only.",
    "run_in": "w_p is accumulated over run-in; root stress is elastic and taken from the first pass. "
    "Fatigue and wear are not rated.",
    "accuracy": "This is a calculation, not a test. In single cases w_p differs from published results by a factor of "
    "2 or more. In the cases compared, the torque on a tooth is within 5% of finite elements, and up to 20% from those "
    "results.",
    "no_errors": "The gear is taken as exact: no production errors are included.",
    "errors": "Error case '{name}': centre distance {center_distance:g}, shaft angle {shaft_angle:g}, lead {lead:g}, "
    "profile {profile:g}, wheel axial {wheel_axial:g} µm.",
    "errors_unknown": "Error case '{name}' does not give {missing}; taken as zero.",
    "facets": "Error case '{name}' has {count} facet crests on the {member}, up to {height_um:g} µm high.",
    "smooth": "The flanks are smooth.",
    "rough": "Roughness: Rp {peak_um:g} µm, Sm {spacing_mm:g} mm, seed {seed}; microhardness is assumed to be "
    "three times the yield strength. Flattening of the asperities is not part of w_p.",
    "grid": "Grid {grid}, {phases} phases on the {flank} flank, {solver} solver.",
    "friction": "Efficiency is that of the mesh alone, with an assumed friction of {friction:g}.",
    "wp_limit_default": "Neither the model nor its family sets a limit on w_p, so {limit_um:g} µm is assumed.",
    "estimated_geometry": "Estimated, not known: {fields}.",
    "relief_variant": "Relief of the {flank} flank, a published variant that is not confirmed for production: toe "
    "{toe:.0f}, heel {heel:.0f}, root {root:.0f}, tip {tip:.0f}, undercut edge {undercut:.0f} µm.",
    "thread_tip": "Only the working flank carries load, not what the hob's tip has cut beside it. Where the thread's "
    "tip edge crosses the flank, it is assumed to be blunted to a radius of {radius_mm:.1f} mm.",
    "fe_contact": "The finite elements find the contact themselves, on new flanks, with elastic steel and no friction. "
    "They take no force from spiroid, whose approach only says which faces are too far apart to touch.",
    "fe_run_in": "The deck has no contact. Both members bear the forces that spiroid finds after run-in, without "
    "friction, and all of w_p is taken off the wheel's flank.",
    "fe_held": "The wheel's rim is assumed to be {rim_mm:.1f} mm thick and rigid at its back. The worm is held on a "
    "cylinder of {core_mm:.1f} mm in its core.",
    "fe_rigid": "Shafts, bearings and housing are rigid.",
    "fe_shaft": "The worm is moved as spiroid's beam finds that its shaft and bearings give way. The finite elements "
    "do not check that deflection.",
    "fe_shared": "Both calculations have the same flanks, errors and supports, so a mistake in those does not show. "
    "The thread's tip is sharp in the finite elements, and blunted in spiroid.",
    "fe_typical": "These are typical errors, assumed since the gear's own are not known.",
    "fe_coarse": "The coarse mesh is for a first look: its own error can be as large as the tolerances.",
    "fe_coarsened": "This gear needs so many elements that they are {factor:.2f} times as large as usual. A finer mesh "
    "shows whether that matters.",
    "fe_large": "This case has {unknowns} unknowns even in the largest elements, and will take longer than usual.",
    "fe_fillets": "Tips are pressed into root fillets in this case, which the elements there are too large to resolve.",
    "elastic": "The flanks are taken as elastic at any pressure, so nothing yields and w_p is zero.",
    "refined": "Where w_p is near its limit, cells and phases are refined at its deepest place until it stands still.",
    "unrefined": "The coarse grid is not refined, and can overrate a gear by a third or more.",
    "typical_errors": "Typical errors '{name}', assumed for the verdict since the gear's own are not known: centre "
    "distance {center_distance:g}, shaft angle {shaft_angle:g}, lead {lead:g}, profile {profile:g}, wheel axial "
    "{wheel_axial:g} µm.",
    "flow_stress_proof": "Flow stress of the {member}: {flow_mpa:.0f} MPa, the proof stress given for {name}.",
    "flow_stress_yield": "Flow stress of the {member}: {flow_mpa:.0f} MPa, the yield strength of {name}, since no "
    "proof stress is given.",
    "breakage": "The breakage torque is calculated as the plastic collapse of the mesh, and has not been held "
    "against a test to failure. The peak torque may reach it over an assumed factor of {factor:g}; the limit of a "
    "root stress at the peak is that stress at this torque.",
    "plastic_strain": "To reach the breakage torque the teeth must bear an estimated mean plastic strain of "
    "{percent:.1f}% without cracking, and more in the fillets. The steel is assumed to be that ductile.",
    "low_cycle_fatigue": "The peak torque is rated as a single static load. Repeated peaks (low-cycle fatigue) are "
    "not rated.",
    "hard_material": "The {member} is harder than {limit_hrc:g} HRC and may crack before it yields, so its root "
    "stress at the peak torque is held against the allowable root stress, and the breakage torque does not apply to "
    "it.",
    "hardness_unknown": "The hardness of the {member} is not given; it is assumed to be ductile, at most "
    "{limit_hrc:g} HRC.",
    "parts_method": "Each part has one static limit, which holds for both torques. Its load is the largest of both "
    "flanks, all phases and all error cases, with a friction of {friction:g} in the mesh and without any. The "
    "housing, fatigue, wear, and forces from the drive or the valve's stem are not rated.",
    "parts_not_given": "Not given, and so not rated: {missing}.",
    "part_value_assumed": "{name}: {key_name} is not given; {value:g} is assumed.",
    "shaft_ductile": "The shaft's nominal stress may reach its yield strength over {safety:g}. The steel is assumed "
    "to shed the peaks at notches by yielding.",
    "shaft_brittle": "The shaft's stress may reach its yield strength over {safety:g}. Its steel is hard, so the "
    "peaks at shoulders count; those at keyways and in the thread's root are left out.",
    "shaft_yield_assumed": "These steps of the shaft are assumed to be as hard as the thread, with a yield strength "
    "of {yield_mpa:.0f} MPa: {steps}.",
    "bearing_rigid": "{name}: no stiffness is given or can be estimated, so it is taken as rigid.",
    "needle_unknown": "{name}: the construction is not given, so it is taken as a drawn cup, which needs the higher "
    "safety.",
    "needle_drawn_cup": "{name}: by its designation it is taken as a drawn cup. That is not checked against its "
    "maker's catalog.",
    "needle_machined": "{name}: by its designation it is taken to have machined rings. That is not checked against "
    "its maker's catalog.",
    "tilt_assumed": "{name}: no allowable tilt is given. Where the shaft is described, it may tilt by {tilt_mrad:g} "
    "mrad, a usual figure that is not checked against a source.",
    "wheel_on_two_bearings": "The wheel's radial bearings take its whole tilting moment, and its thrust is centric.",
    "wheel_on_one_bearing": "The wheel has one radial bearing, so its thrust bearings take the tilting moment, as an "
    "elastic bed without play; if it would tip over them, its bush does.",
    "key_ends_assumed": "{name}: the ends are assumed to be rounded, and carry nothing.",
    "preload_assumed": "{name}: no preload is given. The bolts are assumed to be tightened to {torque_nm:g} N·m at a "
    "friction of {friction:g}, which leaves {least_kn:.1f} to {largest_kn:.1f} kN in each.",
    "preload_from_torque": "{name}: with a least friction of {friction:g} and the scatter of tightening, "
    "{torque_nm:g} N·m leaves {least_kn:.1f} to {largest_kn:.1f} kN in each bolt.",
    "bolt_strength": "{name}: bolts of {grade} in this size are taken to yield at {yield_mpa:.0f} MPa.",
    "stainless_friction": "{name}: the friction in the stainless thread is not given. The largest preload is taken "
    "at {greased:g}, as with a paste, and the least at {dry:g}, as without a lubricant.",
    "slip_safety_assumed": "{name}: no safety against slip is given; {safety:g} is assumed. It is quoted from VDI "
    "2230 for a static load, and is not checked against the guideline itself.",
    "losses": "Efficiency rests on an assumed friction of {running:g} in the mesh, {breakaway:g} at break-away, and on "
    "handbook friction in bearings and seals where none is given. The parts are checked with the running losses.",
    "plain_friction": "{name}: the friction is taken as {running:g}, and {breakaway:g} at break-away.",
    "lining_assumed": "{name}: no lining is given. The friction is taken as that of greased bronze: {running:g}, and "
    "{breakaway:g} at break-away.",
    "no_seals": "No seals are given, so the efficiency counts none.",
    "input_stage_rated": "The input stage {name} is rated to ISO 6336 with the factors that were saved with it: the "
    "maximum torque for {life_h:g} h at {speed_rpm:g} rpm, and the peak as a static load. Its limit is that for the "
    "maximum torque.",
}
RATING_WARNINGS = {
    "worm_rubs": "Beside the working part of the {flank} flank the hob leaves metal that the worm's tip would rub, by "
    "{depth_um:.0f} µm at a radius of {radius_mm:.1f} mm. That fails the check of interference.",
    "measured_file": "{source}: {remark}",
    "measured_beside": "{source}: {count} points lie in the fillet or the undercut, and were left out.",
    "measured_on_assumed": "{source} gives deviations alone. They are taken from this model's nominal {flank} flank, "
    "whose relief is not confirmed; if the machine had another nominal, the rating is wrong.",
    "measured_rough": "{source}: the points scatter by {residual_um:.1f} µm about the fitted surface, and that at "
    "{place} stands {high_um:.1f} µm above it. A high spot that is real carries load, and the fit has taken it out; "
    "measure there again.",
    "measured_on_other": "{source}: its coordinates are neither this model's nominal {flank} flank nor that flank with "
    "the deviations. If they are the machine's nominal points, head them so, as in 'Nominal X'.",
    "measured_far_from_edge": "{source}: the points stop well short of an edge. The edges govern w_p, and their relief "
    "is extrapolated.",
    "teeth_too_thick": "This hob leaves the teeth {thicker_mm:.2f} mm too thick. The thread must be thinned by as "
    "much, and is rated so.",
    "bolts_overtightened": "{name}: the bolts yield as they are tightened, so their limit is zero.",
    "bearings_unconfirmed": "These bearings are still to be confirmed, since their figures are what the design needs "
    "and not a maker's: {names}.",
    "relief_unconfirmed": "The relief of the {flank} flank is a published variant that is not confirmed for "
    "production.",
    "breakage_near_limit": "The peak torque lies within {percent:.0f}% of its permitted share of the breakage "
    "torque, on one side or the other. That is within the error of the model, so the verdict of that check is not "
    "firm.",
    "peak_below_max": "The declared peak torque, {peak_nm:g} N·m, is below the maximum torque, {max_nm:g} N·m, so "
    "its checks prove nothing.",
    "not_converged": "The contact limit still moved by {percent:.0f}% in the last refinement of the cells. The lower "
    "value is given, and the true one may be lower yet.",
    "check_not_converged": "w_p still moved by {percent:.0f}% in the last refinement of the cells. The larger value "
    "is given.",
    "verdict_on_half_gauge": _VERDICT_ON_GAUGE + _HALF_GAUGE,
    "verdict_on_twice_gauge": _VERDICT_ON_GAUGE + _TWICE_GAUGE,
    "check_on_half_gauge": _CHECK_ON_GAUGE + _HALF_GAUGE,
    "check_on_twice_gauge": _CHECK_ON_GAUGE + _TWICE_GAUGE,
    "cliff": "The design is near a cliff: {step:+g}% of {key_name} moves the allowable torque by about "
    "{percent:+.0f}%.",
    "cliff_no_mesh": "The design is near a cliff: with {step:+g}% of {key_name} the gear cannot mesh.",
    "fails_on_assumed_relief": "The contact check fails on assumed relief. Relief dominates w_p: enter the real "
    "figures before drawing a conclusion.",
    "bending_near_limit": "A root stress lies within {percent:.0f}% of its limit, on one side or the other. That is "
    "within the error of the model, so the verdict of that check is not firm.",
    "outside_evidence": "{quantity} = {value:.4g} is outside the range that the validation covers, "
    "{low:g} to {high:g}.",
    "material_outside_evidence": "The limits on w_p and the validation are for steel 40X at 45 to 50 HRC; "
    "material {name} is outside that range.",
    "heavy_undercut": "Undercut takes {percent:.0f}% of the {flank} flank.",
    "small_flank": "Fillet and undercut leave only {percent:.0f}% of the {flank} flank to carry load.",
    "tips_on_fillets": "In case '{name}' the tips of the {flank} flank land on the root fillets, which is known to "
    "chip them.",
    "tips_on_root": "In case '{name}' the errors use up the clearance at one end; contact with the root land is not "
    "modelled, so w_p is too low.",
    "few_phases": "{phases} phases can miss the worst one and overrate the gear; the {flank} flank needs {needed}.",
    "no_error_case": "The allowable torque is that of the exact gear. With production errors its mesh carries less.",
    "no_peak_torque": "No peak torque is declared, so none was checked.",
    "no_max_torque": "No maximum torque is declared, so there is nothing to pass or fail.",
    "creep_limit": "The contact limit is the torque above which run-in no longer settles; w_p there is only "
    "{wp_um:.0f} µm.",
    "crushed_before_bending": "The flanks are crushed before the root stress reaches its limit; the bending limit is "
    "that torque.",
    "thrust_not_carried": "No bearing is described that holds the stem's thrust of {thrust_kn:g} kN both ways.",
    "other_duties_not_rated": "The {torque_nm:g} N·m declared for manual drive or intermittent duty is not rated; "
    "`spiroid check --torque` checks it.",
    "input_stage_not_rated": "Only the output stage is rated; the input stage {name} is not.",
    "estimated_rating": "The geometry is partly estimated, so every figure here is an estimate and not a rating.",
    "estimate_is_rough": "The teeth or the wheel's size are guessed, or the worm has several starts, so the estimate "
    "is a rough one.",
    "estimate_range": "Read the allowable torque as {low_nm:g} to {high_nm:g} N·m: with as much hidden, the estimates "
    "of known gears were too high by up to {highest:.0f}% and too low by up to {lowest:.0f}%. Only {gears} gears were "
    "tried so, which gives no bound.",
    "estimate_poor_guess": "The guessed gear loses much of a flank, which a designer would have avoided. The real one "
    "may lie far outside the range.",
    "unresolved_patch": "The contact is too small for the cells, so the peak pressure is a lower bound.",
}
_THRUST_AND_LIFE = {
    "stem_thrust": "The stem's thrust of {thrust_kn:g} kN acts either way, at the maximum and the peak torque alike, "
    "on the stem's bearings or else the wheel's, and on the flange's bolts. The stem nut is not rated.",
    "fails_by_thrust": "The part '{name}' does not bear the stem's thrust of {thrust_kn:g} kN.",
    "needs_life_test": _DECIDING_TEST + ".",
    "needs_life_test_in_range": _DECIDING_TEST + ", at {temperatures} °C.",
    "rated_by_life": "Above this torque the tests no longer cover the declared life of {cycles} cycles.",
    "cycle_declared": "The load cycle is the declared one, in proportion to the maximum torque.",
    "cycle_as_tested": "No load cycle is declared, so it is that of the test {protocol}, in proportion to the maximum "
    "torque and over {travel_deg:g}°.",
    "cycle_assumed": "No load cycle is declared, so the maximum torque is taken to act over a travel of "
    "{travel_deg:g}° each way.",
    "life_method": "A covered life is a lower bound from one tested sample, and no prediction of failure. It compares "
    "the damage to the roots of teeth and thread; other parts are not compared. A test counts for gears of its steel "
    "and hardness, within {near_percent:g}% in module and centre distance, at no higher pressure, sliding or input "
    "speed, within its temperatures, and for at most {times} times its cycles.",
    "plan_rule": "A size that is tested for others runs at one torque throughout, which is at most its rated torque. A "
    "size without geometry needs a test of its own.",
    "bench_hours": "The hours on the bench are for {speed_rpm:g} rpm at the input, and pauses of {pause} strokes.",
    "life_temperature": "The test {protocol} did not reach the declared temperatures.",
    "life_pressure": "The test {protocol} had a lower pressure on the flanks.",
    "life_sliding": "The test {protocol} had less sliding on the flanks.",
    "life_not_compared": "The test {protocol} cannot be compared: {cause}.",
    "life_bounded": "The test {protocol} failed, which bounds this life at {cycles} cycles.",
    "life_no_cycle": "The test {protocol} does not give its load cycle as figures.",
    "life_no_outcome": "It is not known whether the test {protocol} was passed.",
    "life_other_gear": "The test {protocol} states another centre distance or module.",
}
_VERDICT = {
    # Assumptions.
    "support_friction": "Running friction in the wheel's supports and seals puts up to {percent:.0f}% more than the "
    "output torque on the mesh. The checks and the rated torque count that; the allowable torque is the mesh's own.",
    "no_support_friction": "The wheel's bearings are not given, so their friction adds nothing to the torque on the "
    "mesh.",
    "errors_not_own": "Error case '{name}' was assumed, scaled or copied, so it says nothing of this gear's own "
    "errors.",
    "origin_unknown": "The origin of error case '{name}' is not known, so it does not stand for this gear's own "
    "errors.",
    "tolerances": "The errors are taken at the limits of their tolerances, in the worst combinations of signs.",
    "tolerances_unknown": "The tolerances do not give {missing}; taken as zero.",
    # Warnings.
    "coarse_grid": "The coarse grid can overrate a gear by a third or more. Use the normal one before you sign.",
    "long_thread": "The thread begins before x = {from_mm:.1f} mm, where the hob cuts the undercut, and may graze its "
    "edge. The rating leaves that contact out.",
    "short_thread": "The flanks can touch from x = {from_mm:.1f} to {to_mm:.1f} mm. Only a thread that covers all of "
    "that can be rated, and the given one is shorter.",
    # The reasons of a verdict.
    "needs_relief": "The relief of the {flank} flank is not given. It passes with toe {toe:g}, heel {heel:g}, root "
    "{root:g}, tip {tip:g} and undercut edge {undercut:g} µm.",
    "needs_proof_stress": "The steel's proof stress is not given. The peak torque needs {proof_mpa:g} MPa.",
    "needs_errors": "The production errors are not given. It passes with {percent:.0f}% of the typical ones, and not "
    "with all.",
    "needs_no_errors": "The production errors are not given. It passes as an exact gear, and not with an eighth of "
    "the typical errors.",
    "needs_geometry": "Part of the geometry is not given, and an estimate decides nothing.",
    "needs_part_value": "{name}: {key_name} is not given. It needs at least {value:.0f}.",
    "fails_by_part": "{name}: its limit is exceeded at {torque_nm:g} N·m.",
    "fails_by_breakage": "The breakage torque permits a peak of {peak_nm:.0f} N·m, whatever the relief and the errors.",
    "fails_with_any_relief": "No relief of the {flank} flank up to {deepest_um:.0f} µm was found with which it passes.",
    "fails_as_given": "The {flank} flank fails with its relief as given.",
    "needs_fillet_radius": "The tips land on root fillets of the assumed radius, which is known to chip them. A "
    "smaller hob_tip_radius_mm may clear them.",
    "needs_construction": "{name}: its construction is not given. It passes with a machined ring, and not as a drawn "
    "cup.",
    "needs_allowable_tilt": "{name}: the shaft tilts in it by {tilt_mrad:g} mrad, which loads a usual bearing at its "
    "edge. Its maker must allow that much (allowable_tilt_mrad).",
    "thread_too_long": "The thread runs {depth_um:.0f} µm into the wheel's teeth at x = {x_mm:.0f} mm. It clears them "
    "from x = {from_mm:g} to {to_mm:g} mm.",
    "step_in_the_teeth": "The shaft's step from x = {from_mm:g} to {to_mm:g} mm runs {depth_um:.0f} µm into the "
    "wheel's teeth.",
    "hob_leaves_metal": "The hob leaves metal in the thread's way, {depth_um:.0f} µm deep, beside the working flank.",
    "no_root_clearance": "The errors use up the clearance, so that the tips meet the roots.",
    "test_destroyed": "In type test {protocol} the gearbox broke at {torque_nm:g} N·m, which permits a peak of "
    "{peak_nm:g} N·m.",
    "test_failed": "Type test {protocol} failed, at loads that it does not state, and no later test answers it.",
    "test_failed_at_max": "Type test {protocol} failed in cycles of {torque_nm:g} N·m, and no later test has passed "
    "at higher loads.",
    "test_failed_at_peak": "Type test {protocol} failed at a static torque of {torque_nm:g} N·m, and no later test has "
    "passed at higher loads.",
    "test_unclear": "The outcome of type test {protocol} cannot be told from its words, and may be a failure.",
    # The causes of a low rating.
    "low_by_undercut": "Undercut leaves only {percent:.0f}% of the {flank} flank, and that flank governs.",
    "undercut_cure": "A centre distance of {distance_mm:g} mm would leave {percent:.0f}%; a module of {module_mm:g} "
    "mm does much the same.",
    "low_by_errors": "The errors '{name}', above all {key_name} of {size_um:g} µm, put the load on the "
    "{lengthwise} and "
    "{heightwise} of the {flank} flank. The exact gear would carry about {exact_nm:g} N·m.",
    "cure_errors": "Hold that error closer, or relieve the flank at that place.",
    "cure_fillets": "The tips land on the root fillets there: hold that error closer, or use a smaller hob tip "
    "radius or more clearance.",
    "low_by_edge": "A wheel of this size usually carries about {usual_nm:.0f} N·m. Here the load gathers at the "
    "{lengthwise} and {heightwise} of the {flank} flank: relieve it there.",
    "low_by_root": "A wheel of this size usually carries about {usual_nm:.0f} N·m. Here the root of the {member} is "
    "too weak: take a larger module, a wider wheel or a stronger material.",
    # What limits the rated torque.
    "rated_by_breakage": "Breakage: the {flank} flank breaks at {breakage_nm:g} N·m by calculation, and the peak "
    "torque keeps a safety of {factor:g} against that.",
    "rated_by_check": "{check} reaches its limit on the {flank} flank, in the case '{name}'.",
    "rated_by_peak_check": "{check} reaches its limit under the peak torque, on the {flank} flank, in the case "
    "'{name}'.",
    "lacks_a_limit": "The part '{name}' lacks the figure for one of its checks: {check}.",
    "rated_by_crushing": "The flanks are crushed at a higher torque.",
    "rated_by_part": "The part '{name}' reaches its limit. Check: {check}.",
}
_STAGES = {
    "ball_limit": "The limit is a pointed tooth at a contact ratio of 1, counted from the pitch point, with no "
    "backlash, tip land or tolerance. The mesh is taken in the plane of the balls' centres. Choose a ball below the "
    "limit.",
    "ball_undercut": "The ball's seat undercuts the start of the flank, which the method ignores: the exact flank "
    "gives a contact ratio of {contact_ratio:.3f}, so for part of a pitch the motion is not exactly uniform. A smaller "
    "ball mends that.",
    "strength_standard": "Endurance follows {standard}, method B, with K_v by method C: {life_h:g} h at constant load "
    "on one flank, no pitting allowed, accuracy grade {grade}, oil of {viscosity_mm2_per_s:g} mm²/s at 40 °C, flanks "
    "of Rz {roughness_rz_um:g} µm. Least safeties: {contact_safety:g} in contact, {bending_safety:g} in bending.",
    "steel_case_hardened": "All gears are case-hardened steel, quality MQ of ISO 6336-5: σHlim {contact_limit_mpa:.0f} "
    "MPa, σFlim {bending_limit_mpa:.0f} MPa.",
    "steel_through_hardened": "All gears are through-hardened alloy steel of {hardness_hb:g} HB, quality MQ of ISO "
    "6336-5: σHlim {contact_limit_mpa:.0f} MPa, σFlim {bending_limit_mpa:.0f} MPa.",
    "load_factors": "K_A = {application:g}, K_Hbeta = {face:g} and K_Halpha = K_Falpha = {transverse:g} are inputs, "
    "not calculated: confirm them for the real shafts, bearings and accuracy.",
    "light_load": "A mesh carries only {line_load_n_per_mm:.0f} N/mm. Below {limit_n_per_mm:g} N/mm, tooth errors "
    "spread the load badly: the standard's own K_Hbeta and K_Halpha can be well above these inputs.",
    "static_strength": "The peak torque is held against the standard's static strengths, with K_A = 1 and the same "
    "least safeties.",
    "pair_unit_factors": "Z_W, Z_X, Y_B, Y_DT and Y_RrelT are 1 (solid gears, roots of Rz 10 µm). Scuffing, slow-speed "
    "wear, shafts and bearings are not rated.",
    "pair_tips": "Tips are cut back where the shifts would narrow the rack's clearance. The hands are assumed.",
    "unit_factors": "Z_W, Z_X, Y_B, Y_DT and Y_RrelT are 1 (solid gears, roots of Rz 10 µm). Mesh 2 carries the torque "
    "without losses. Peak loads, scuffing, slow-speed wear, shafts and bearings are not rated.",
    "opposite_shifts": "Shifts are equal and opposite; a pinion's is (0.015·z − 0.04)·√(u − 1).",
    "face_widths": "A face is the narrowest in whole millimetres that holds, within {min_ratio:g} to {max_ratio:g} of "
    "the centre distance and {max_to_diameter:g} of the pinion's diameter, rounded down.",
    "shaft_estimated": "The first wheel must clear an output shaft of {diameter_mm:.1f} mm, estimated from torsion at "
    "{shear_mpa:g} MPa.",
    "shaft_given": "The first wheel must clear an output shaft of {diameter_mm:.1f} mm.",
    "sobol_search": "The search probes {points} Sobol points (seed {seed}) at centre distances {step_mm:g} mm apart, "
    "with modules of {modules_mm} mm. It samples, so a smaller design may exist. Of equals, it takes the one whose "
    "wheels are nearest in diameter.",
    "strength_not_rated": "Strength is not rated: the method gives geometry only.",
    "efficiency_not_rated": "Efficiency is not rated: the method gives no losses.",
    "basic_rack": "Basic rack: {pressure_angle_deg:g}°, addendum {addendum:g}, dedendum {dedendum:g} and root radius "
    "{root_radius:g} modules (ISO 53, profile A). No backlash or tolerances are allowed for.",
    "shifts_chosen": "Shifts are kept small, not balanced for strength or sliding. Up to {distances} centre distances "
    "and {splits} splits are tried, so a set that is sound only between them is missed. Rims of equal teeth and module "
    "are one gear.",
    "shifts_given": "The shifts are as given; x4 is trimmed to the sun mesh's centre distance.",
    "ring_teeth_given": "The method's rule of more than {rule} virtual teeth in the ring is replaced by at least "
    "{least} real ones. Interference in the mesh is still checked; confirm that the cutter does not trim the ring's "
    "tips.",
    "planetary_layout": "The sun drives, the ring is fixed and the carrier is the output. The {planets} planets are "
    "equally spaced and alike, with their rims indexed to each other in the same way.",
    "planetary_modules": "Given: a helix angle of {helix_deg:g}° on the sun, and normal modules of {sun_module_mm:g} "
    "mm (sun) and {ring_module_mm:g} mm (ring). Lengths scale with the modules.",
    "working_angles": "Transverse working angles may be {sun_min_deg:g}° to {sun_max_deg:g}° in the sun mesh and "
    "{ring_min_deg:g}° to {ring_max_deg:g}° in the ring mesh.",
    "equal_leads": "Both rims have one lead and hand, so a planet's axial forces cancel. Their tilting couple, and the "
    "axial forces on the sun and ring, remain for the bearings.",
    "planetary_tips": "Tips in the sun mesh are cut back to keep the rack's clearance. The ring's addendum is "
    "{ring_addendum:g} modules, and its positive shift is outwards. The ring's cutter and root fillet are not checked.",
    "planetary_search": "Every set of {min_teeth} to {max_teeth} teeth within {tolerance_percent:g}% of the ratio is "
    "tried. Compact means a small circle around the ring's roots and the planets' sweep.",
    "meshes_not_checked": "The failed conditions leave the meshes undefined, so the others, such as neighbour "
    "clearance, are not checked.",
    "coupling_only": "Both meshes have one module and a helix angle of {helix_deg:g}°. Only coaxiality is checked: not "
    "assembly, clearances or tooth shapes. The shift sum of an internal mesh is the ring's shift less the planet's.",
}
_DESIGN = {
    # Assumptions.
    "peak_assumed": "No peak torque was given, so twice the maximum is assumed.",
    "errors_scaled": "Error case '{name}' is scaled from the errors measured on {pair}, a wheel of {diameter_mm:g} mm. "
    "It is an assumption about production, not a measurement.",
    "proportions": "Whatever is not fixed keeps within the proportions of the published gears.",
    "hub": "The worm passes outside a hub of {hub_mm:g} mm round the bore of {bore_mm:g} mm. The hub is not rated.",
    "either_sign": "Each error counts with either sign. The cases named 'limits' have the signs that load a corner of "
    "a flank most; they are assumed, and were not measured.",
    "margin": "The design is for {percent:g}% more than the torques that it declares.",
    "tolerances_typical": "No tolerances were given. Each is the largest such error that was measured on other gears, "
    "scaled to this wheel, with either sign. The model holds them as demands on your shop.",
    "whole_proportions": "Whatever is not fixed keeps within the proportions of the published gears, but the worm may "
    "be as thick as {worm:g} of the centre distance.",
    "whole_layout": "The worm stands on two radial bearings and a pair of thrust bearings, and the wheel on a bush "
    "between two thrust rings. The worm passes a hub with a bore of {bore_mm:g} mm. Hub, stem and housing are not "
    "rated, and the bearings' seats in the housing are not drawn.",
    "usual_bearings": "A bearing that is to be confirmed has the rating that its load needs, and {percent:.0f}% more. "
    "Its dimensions are estimated: by the static ratings of ISO 76 for usual rollers, or for a lining that bears "
    "{lining_mpa:g} MPa. Neither was checked against the standard or a maker's catalog.",
    "whole_joints": "Keys, splines and hubs are taken to yield at {yield_mpa:g} MPa. The keys' sizes have not been "
    "checked against the standard, DIN 6885, and a spline is in usual proportions and of no standard.",
    "blocked_by_list": "The bearings do not suffice: {cause}.",
    "blocked_by_stock": "No hob of the list gives a gearbox that passes. It takes one of {starts} start(s), a module "
    "of about {module_mm:.3g} mm or a little more, and a pitch diameter near {diameter_mm:.0f} mm.",
    "bearings_not_used": "Angular and tapered bearings are not used in this layout; the list has {count}.",
    "local_search": "The search is local: it finds a good design, not one proven to be the best.",
    "undercut_kept": "The relief of the undercut edge is not searched: {depth_um:g} µm on the {flank} flank.",
    "transmission_error": "Transmission error is the range of the unloaded wheel's lag over one pitch, as an arc at "
    "its mean radius, in the worst error case.",
    "transmission_limit_default": "No limit on transmission error was given, so {limit_um:g} µm is assumed.",
    "shaft_proposed": "The gear is sized on a rigid worm. The proposed shaft is hardened throughout, on bearings "
    "without clearance; their ratings are for the peak torque and the usual static safeties. No catalog was searched "
    "for bearings of these bores and ratings.",
    # Warnings.
    "proposed_shaft_fails": "The worm is too slender: the proposed shaft bears only {limit_nm:g} N·m. By estimate it "
    "takes a tip diameter of {worm_mm:g} mm; size again with --worm-diameter {worm_mm:g}.",
    "fails_on_proposed_shaft": "On the proposed shaft the worm's deflection makes the gear fail. Size with "
    "--whole, which designs the gear on its shaft.",
    "ratio_differs": "The ratio is {actual:.4g} ({teeth}/{starts}), not the {asked:g} that was asked for.",
    "relief_must_be_made": "The result holds only with this relief and within these errors: put both on the drawing, "
    "and run `spiroid study` for the tolerances.",
    "denser_than_built": "The wheel carries {times:.1f} times as much torque for its size as any of its neighbours in "
    "the catalog. Check what is not rated here: the worm's shaft, the bearings, the hub, fatigue and wear.",
    "only_the_mesh": "Only the mesh gains: shafts, bearings, hub and housing are not rated, and the declared torques "
    "stay as they are.",
    "optimized_without_errors": "The relief suits an exact gear, and a built one needs more: search with "
    "its errors or tolerances.",
    "relief_kept": "No better relief was found, so the gear keeps the one that it had.",
    "transmission_over_limit": "No relief was found that keeps the transmission error of the {flank} flank within "
    "{limit_um:g} µm: it is {reached_um:.1f} µm.",
    "check_lost": "A check passed before and fails now: the search raises the allowable torque, and does "
    "not look at the peak torque.",
    "rated_torque_lost": "The rated torque falls from {before_nm:g} to {after_nm:g} N·m. It also counts the peak, the "
    "parts and typical errors, which the search does not.",
    "before_is_assumed": "The relief before is assumed, so the gain is over that assumption and not over a real gear.",
    "before_is_variant": "The relief before is a published variant that is not confirmed for production, so the gain "
    "is over that variant.",
}
_HOB = {
    # Assumptions.
    "marking_film": "The pattern is where the unloaded gap closes to {film_um:.0f} µm, the assumed film of the paste, "
    "as the gear is rolled through a pitch.",
    "depths_dropped": "The model's own depths of relief are left out of the result: it has what the hob cuts, and no "
    "more.",
    "hob_like_worm": "Hob {name}: its starts or profile angles are not listed, and are taken to be the worm's.",
    "hob_by_outer": "Hob {name}: its pitch diameter is taken as its outer diameter less twice this gear's dedendum.",
    "hob_height": "Each hob's teeth are assumed to be as high as this gear needs, half a pitch thick on the pitch "
    "cylinder, and of the worm's hand.",
    "hob_designed": "The hob's pitch diameter is kept within {least:g} to {most:g} times the worm's. Its stiffness, "
    "flutes and regrinding are not considered.",
    "hob_search": "The search is local, and ranks on the coarse grid. The result is rated on the gear that the hob "
    "really cuts.",
    "holding": "Each tolerance is an estimate for one value alone, at which the allowable torque falls by "
    "{percent:g}%. Several together cost more.",
    "worm_fitted": "The gear is scaled to the module of hob {name}, and its worm is fitted to that hob.",
    # Warnings.
    "stock_file": "{source}: {remark}",
    "hob_suits_errors": "The settings suit the exact gear and these error cases, in their signs. Errors of the "
    "opposite sign can cost much more: run `spiroid study` on the result.",
    "hob_without_errors": "The settings suit an exact gear, and a built one needs more relief: search with "
    "its errors or tolerances.",
    "hob_carries_less": "With this hob the gear carries less than with the relief that the model has now, which no "
    "hob that was tried can cut.",
    "poor_recovery": "The best settings miss the measured flank by up to {misfit_um:.1f} µm, so something else shaped "
    "it: another hob, its errors, or hardening.",
    "one_flank_recovered": "Only the {flank} flank was measured. Other hobs and settings cut it just as well, and the "
    "other flank is a guess.",
}
_CAD = {
    # Assumptions.
    "cad_axes": "Lengths are in mm. The wheel turns about z; the worm's axis is parallel to x through y = "
    "{distance_mm:g}, z = 0, and the {flank} flanks touch. No production errors are included.",
    "cad_no_backlash": "The thread is not thinned for backlash, and a real one must be: give --backlash.",
    "cad_thinned": "The thread is thinned by {thinning_um:.0f} µm along its axis, for a backlash of "
    "{backlash_um:.0f} µm.",
    "cad_wires": "The size is over three wires that settle freely in the groove, with no measuring force.",
    "cad_ring": "The wheel's body is assumed: a plain ring with the bore of the toe, {rim_mm:.1f} mm thick below the "
    "root. It has no hub, and the ring's own edges are sharp.",
    "cad_chamfer": "At toe and heel, a chamfer takes {chamfer_mm:g} mm off each side of a tooth, along its length, and "
    "as much off the end face. That is 45° on a square end.",
    "cad_no_chamfer": "No chamfer of the teeth's ends is given, so they are drawn sharp. The rating assumes that they "
    "are chamfered.",
    "cad_undercut": "The undercut is that of a hob which reaches to x = 0, as in the rating. A shorter hob cuts less.",
    "cad_shaft_assumed": "No worm shaft is stored. The thread is assumed to run from x = {from_mm:g} to {to_mm:g} mm, "
    "between plain ends {diameter_mm:.1f} mm in diameter. It is cut off square.",
    "cad_shaft_stored": "The worm's shaft is the model's, without keyways, splines and shoulder fillets. The thread "
    "runs from x = {from_mm:g} to {to_mm:g} mm, and is cut off square.",
    "cad_groove": "A run-out groove {diameter_mm:.1f} mm in diameter is assumed from x = {from_mm:.1f} to "
    "{to_mm:.1f} mm.",
    # Warnings.
    "cad_relief_assumed": "The {flank} flank carries the ASSUMED default relief, not that of a real wheel. Give the "
    "hob or the depths before you make or inspect a part by this file.",
    "cad_short_thread": "The flanks can touch from x = {from_mm:.1f} to {to_mm:.1f} mm. The rating assumes that the "
    "thread covers that, and the stored one does not.",
    "cad_long_thread": "The stored thread begins before x = {from_mm:.1f} mm, where the hob cuts the undercut, and may "
    "graze its edge. The rating assumes that it does not.",
    "cad_step_collides": "The shaft's step from x = {from_mm:g} to {to_mm:g} mm is thicker than {diameter_mm:.1f} mm, "
    "and runs into the wheel's teeth.",
    "cad_overlap": "As they turn, worm and wheel overlap by up to {depth_um:.0f} µm.",
    "cad_deviation": "The wheel's surfaces lie up to {depth_um:.0f} µm off the calculated working flanks.",
    "cad_no_wire": "No wire lies freely on both straight flanks of this thread and stands above its tip.",
}
_STUDY = {
    # Assumptions.
    "study_published_sets": "The error sets are those that A. M. Sannikov (2020, table 4.1.2) applied to RZA-S-4000. "
    "They are not scaled to this gear, and are no measurement of it.",
    "study_own_sets": "The error sets are those of {file}; an error that a set does not give is zero.",
    "study_each_alone": "Each set and each unit is assessed alone, with its parts and tests. It passes if a gearbox "
    "with just its errors gets that verdict.",
    "study_relief": "The relief study scales every assumed depth by one factor, and rates the exact gear with the "
    "stored error cases. The range is that of the factors shown.",
    "study_uniform": "Each error is drawn independently of the others, uniformly between its limits. An error "
    "without a tolerance is zero.",
    "study_normal": "Each error is drawn independently of the others, normally, with its limits three standard "
    "deviations from the middle and nothing beyond them. An error without a tolerance is zero.",
    "study_unit_facets": "Every unit has {count} facet crests on the {member}, up to {height_um:g} µm high.",
    "study_no_facets": "The units have no facets.",
    "study_interval": "The confidence interval (Clopper–Pearson) covers the chance of sampling alone, not the "
    "uncertainty of the model, the relief or the tolerances.",
    "study_reweighted": "The effect of halving a tolerance is estimated by reweighting the units already solved; "
    "run again with that tolerance to confirm it.",
    # Warnings.
    "study_tolerances_assumed": "No tolerances are given, so each error is assumed to lie between zero and twice its "
    "stored value. Enter the real tolerances before drawing a conclusion.",
    "study_stored_outside": "Stored error case '{name}' lies outside these tolerances ({errors}), so the sample does "
    "not cover it.",
    "study_unsettled": "Units whose run-in does not settle: {count}. Their w_p is a lower bound.",
    "study_file": "{file}: {text}",
}
_SELECTION = {
    # Why a model does not suit.
    "max_too_low": "Its declared maximum torque, {declared_nm:g} N·m, is below the {required_nm:g} N·m required.",
    "peak_too_low": "Its declared peak torque, {declared_nm:g} N·m, is below the {required_nm:g} N·m required.",
    "peak_undeclared": "It declares no peak torque, and the {required_nm:g} N·m required is above its maximum.",
    "nothing_known": "It declares no maximum torque, and cannot be rated: {cause}.",
    "cannot_be_rated": "Its rating is refused: {cause}.",
    "part_too_weak": "The limit of its part '{part}', {limit_nm:g} N·m, is below the {required_nm:g} N·m required.",
    "fails_check": "{check} at {torque_nm:g} N·m is not met: {found}.",
    "thrust_too_low": "Its declared thrust, {declared_kn:g} kN, is below the {required_kn:g} kN required.",
    "other_flange": "Its flange is {declared}, not {required}.",
    "above_allowable": "Its calculated allowable torque, {allowable_nm:.0f} N·m, is below the {required_nm:g} N·m "
    "required.",
    "nothing_confirms": "It declares no maximum torque, and its verdict at the required torques is undecided.",
    "not_shown": "No solved check covers these torques.",
    # Warnings about a model.
    "undecided": "Its verdict at the required torques is UNDECIDED, so the calculation does not confirm it.",
    "not_shown_to_pass": "No solved check shows that it passes at these torques; --exact solves them.",
    "declared_only": "It qualifies on its declared torque alone, which no calculation confirms: {cause}.",
    "calculated_only": "It qualifies on the calculation of its gear alone: it declares no maximum torque, and its "
    "housing, shafts and bearings are not rated.",
    "calculated_with_parts": "It qualifies on the calculation of its gear and of the parts that are given: it declares "
    "no maximum torque, and its housing is not rated.",
    "parts_unchecked": "These parts lack a figure and are not checked: {parts}.",
    "undecided_own_rating": "Its own rating, at its declared torques, is undecided; `spiroid rate` names the missing "
    "input.",
    "short_with_typical_errors": "With typical production errors it allows only {allowable_nm:g} N·m, which is below "
    "the required torque.",
    "fails_own_rating": "It FAILS its own rating at its declared torques, though it passes at the required ones. "
    "Do not load it to its declared torques on the strength of this selection.",
    "manual_only": "It is rated for manual drive only; if the valve has an actuator, select for a motor drive.",
    "rim_pull": "The rim pull of {pull_n:.0f} N on a {wheel_mm:g} mm handwheel is over the limit of {limit_n:g} N.",
    "drive_unknown": "The catalog does not give {missing}, so the input torque and the rim pull are unknown.",
    "mesh_only": "Its efficiency is that of the mesh alone; bearings and seals raise the input torque and the pull.",
    "input_losses_unknown": "The losses of its input stage are not known; they raise the input torque and the pull.",
    "larger_handwheel": "It meets the limit on the rim pull with a {wheel_mm:g} mm handwheel in place of its own "
    "{own_mm:g} mm.",
    "rim_pull_unknown": "Its rim pull is not known, so it has NOT been shown to meet the limit of {limit_n:g} N.",
    "actuator_unknown": "Its ratio is not known, so what the actuator puts on it and on the stem is NOT checked.",
    "actuator_overloads_stem": "Through it the actuator can put {output_nm:g} N·m on the stem, which allows "
    "{limit_nm:g} N·m. The actuator must be limited to {setting_nm:g} N·m.",
    "actuator_overloads_gearbox": "The actuator can load it with {output_nm:g} N·m, and it bears {limit_nm:g} N·m "
    "once. The actuator must be limited to {setting_nm:g} N·m.",
    "actuator_too_weak": "The actuator gives {actuator_nm:g} N·m, and the required torque takes {needed_nm:g} N·m at "
    "its input.",
    "thrust_undeclared": "It declares no thrust, so it has NOT been shown to carry the stem's.",
    "life_not_covered": "Tests cover only {covered} of the {required} cycles, over {travel_deg:g}° at the required "
    "torque.",
    "thrust_rule": "The required thrust is the valve's times the safety factor, and is held against the declared one.",
    "life_rule": "For the life, the required torque is taken to act over the whole of both strokes. Unless the stem's "
    "turns are given, the travel is that of the model's load cycle. Tests cover a life as in `spiroid rate`.",
    "flange_not_checked": "The flange {flange} is NOT checked: the flange table lacks its figures by ISO 5210.",
    "flange_table_multi_turn": "The flange table has not been checked against the standard, ISO 5210.",
    "flange_thrust_overloaded": "The {required_kn:g} kN required is above the {flange_kn:g} kN that the flange table "
    "gives for {flange}.",
    "manual_torque": "Its declared torque is the one for manual drive.",
    "flange_undeclared": "It declares no flange, so nothing confirms that it fits the valve.",
    # Of the selection.
    "rule": "A model suits if its declared torques cover the required ones, no test speaks against it and, where its "
    "geometry is known, its checks are met at the required ones. It qualifies on the calculation only if its verdict "
    "there is that it passes.",
    "safety": "The required torques are the valve's times a safety factor of {safety:g}. Input torque and rim pull "
    "are for the valve's largest operating torque without it, in the harder direction, at the lowest efficiency "
    "that is known.",
    "handwheel": "The handwheel is the model's own. If it has none, or a given limit needs a larger one, it is the "
    "smallest standard one, up to {largest_mm:g} mm, that keeps the rim pull within {limit_n:g} N.",
    "actuator_rule": "The actuator's torque acts at the gearbox's input. It reaches the stem at the highest efficiency "
    "that is known, or without loss if none is.",
    "motor_for_manual": "Models rated for a motor are offered too, since a handwheel can drive them.",
    "mass_estimated": "A mass that is not declared is estimated, for the order alone, from a model with the same gear "
    "pair or from the size of the wheel.",
    "relief": "The calculation assumes the relief of {models}; `spiroid rate MODEL` lists all that it assumes.",
    "not_checked": "The flange, the stem's fit, the speed, the temperature, and a thrust or life that is not given, "
    "are not checked.",
    "not_checked_but_flange": "The stem's fit, the speed, the temperature, and a thrust or life that is not given, "
    "are not checked.",
    "declared_advantage": "Where a declared mechanical advantage or input torque is all that is known, or asks more of "
    "the input than the efficiency does, the input torque follows from it, in proportion to the load.",
    "flange_rule": "Flanges are matched by name. Models that declare none come after those that declare the right one.",
    "flange_table": "The flange table has not been checked against the standard, ISO 5211.",
    "flange_overloaded": "The {required_nm:g} N·m required is above the {flange_nm:g} N·m that the flange table gives "
    "for {flange}.",
    "no_peak": "Neither a break torque nor a peak is given, so the torque at break-away was not checked.",
    "peak_is_rare": "The peak is checked as one rare load. A break torque acts at every stroke, and must be given as "
    "the break torque.",
    "stem_overloaded": "The {required_nm:g} N·m required is ABOVE the {mast_nm:g} N·m that the valve's stem allows.",
    "motion_unknown": "Models left out because no family says whether they are quarter-turn or multi-turn: {count}, "
    "such as {example}.",
    # Why a valve of a list has no model.
    "bad_cell": "{cell} ({heading}): {cause}.",
    "bad_figures": "{cell}: with all its factors, {cause}.",
    "no_torque": "{cell}: the valve has no torque.",
    "row_too_long": "{cell}: the row has more cells than there are headings; a comma in a value needs quotes.",
    "strongest_model": "The strongest, {model}, does not suit.",
    "nearest_model": "The lightest that declares enough, {model}, does not suit.",
    "none_of_the_kind": "The catalog has no model for this motion and drive.",
    # Warnings about a valve of a list.
    "torque_missing": "One of the list's torques is not given for this valve, which is sized on the others.",
    "factor_missing": "One of the list's factors is not given for this valve.",
    "read_as": "{cell}: “{text}” was read as {read}.",
    "may_suit": "{models} may suit too, but no solved check covers these torques; --exact solves them.",
    "rim_pull_cited": "The rim pull is over the limit of {limit_n:g} N.",
    "flange_overloaded_cited": "The required torque is above the {flange_nm:g} N·m that the flange table gives for "
    "{flange}.",
    # Of a list.
    "of_the_file": "{text}.",
    "sheet_skipped": "The sheet “{title}” has no table of valves and was not read.",
    "row_skipped": "{cell}: “{text}” is not a valve and was skipped.",
    "rows_empty": "These rows hold nothing but a number, and were skipped: {cells}.",
    "figures_skipped": "These figures stand outside the tables of valves, and were skipped: {cells}.",
    "caption_read": "{cell}: by “{text}”, the valves under it are taken as {said}, unless their rows say otherwise.",
    "answers_kept": "Answers that the catalog now keeps for {buyer}: {count}.",
    "answer_not_kept": "The answer about {subject} was not kept, since another list may hold something else there.",
    "no_answers": "The catalog keeps no answers for {buyer}.",
    "tags_repeated": "Tags that stand more than once, each sized on its own: {tags}.",
    "unit_assumed": "{cell}: “{heading}” names no unit; bare numbers are read in {unit}.",
    "comma_groups": "{cell}: under “{heading}”, a comma as in 1,500 was read as grouping thousands.",
    "other_pressure": "{cell}: “{heading}” is for another pressure than the one that was named, and was not read.",
    "column_hidden": "{cell}: “{heading}” is hidden and was not read; --include-hidden takes it.",
    "column_unused": "{cell}: “{heading}” holds neither a drive nor a mounting flange, and was not read.",
    "factored_once": "{cell}: “{heading}” includes the safety factor, which is not applied to it again.",
    "factored_torque": "{cell}: “{heading}” seems to include a safety factor; any other factor comes on top of it.",
    "list_torques": "The required torque is the largest break, running or seating torque with its parts, times all "
    "multipliers and safety factors. Only a peak, stall or overload torque is checked as one rare load. Input torque "
    "and rim pull are calculated for the largest operating torque without the safety factors, in the harder "
    "direction, at the lowest efficiency that is known.",
    "list_handwheel": "The handwheel is the model's own. If it has none, or the valve's limit needs a larger one, it "
    "is the smallest standard one, up to {largest_mm:g} mm, that keeps the rim pull within that limit, or else "
    "{limit_n:g} N.",
    "list_evidence": "A model that passes its checks at higher torques is taken to pass at the valve's.",
    # Open questions about a list.
    "ask_column": "{cells}: what are the figures under “{subject}”? For now they are taken as {taken}.",
    "ask_hidden": "{cells}: does the hidden column “{subject}” count? For now it is taken as {taken}.",
    "ask_part": "{cells}: is “{subject}” to be added to the other torques? For now it is.",
    "ask_pressure": "{cells}: the torques are for several pressures; which one holds? For now the largest torque does.",
    "ask_actuator": "{cells}: “{subject}” is as large as the valves' own torques; does it act at the gearbox's input, "
    "or on the stem? For now it is taken as {taken}.",
    "ask_factor": "{cells}: does the factor in “{subject}” apply? For now it is taken as {taken}.",
    "ask_amount": "{cells}: what is the figure in “{subject}”? For now it is taken as {taken}.",
    "ask_type": "{cells}: is a valve of the type “{subject}” quarter-turn or multi-turn? For now it is taken as "
    "{taken}.",
    "ask_result": "{cells}: is “{subject}” worked out from the other columns, with their factors in it? For now the "
    "factors are applied to it too.",
    "ask_missing": "{cells}: “{heading}” is not given, and may be the valve's largest torque. For now the valve is "
    "sized on the others; enter the figure, or confirm that there is none.",
    "ask_quantity": "{cells}: how many valves are “{subject}”? For now it is taken as {taken}.",
    "ask_sheet": "{cells}: the sheet “{subject}” has figures, but no table of valves that is understood. For now they "
    "are left out; --column names a column of torques.",
    "ask_titles": "{cells}: these figures stand above the first table of valves that is understood. For now they are "
    "left out; --column names a column of torques.",
}
NOTES = _RATING_ASSUMPTIONS | RATING_WARNINGS | _VERDICT | _STAGES | _DESIGN | _HOB | _CAD | _STUDY | _SELECTION
NOTES |= _THRUST_AND_LIFE

# The assumptions that each concern a single part. A headline counts them, and only the protocol lists them.
OF_SINGLE_PARTS = (
    *("part_value_assumed", "shaft_yield_assumed", "key_ends_assumed", "plain_friction", "lining_assumed"),
    *("bearing_rigid", "needle_unknown", "needle_drawn_cup", "needle_machined", "tilt_assumed"),
    *("preload_assumed", "preload_from_torque", "bolt_strength", "stainless_friction", "slip_safety_assumed"),
)
