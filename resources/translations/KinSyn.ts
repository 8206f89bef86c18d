<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1" sourcelanguage="en">
<context>
<name>KinSyn</name>
<message><location filename="../../kinsyn_wb/gui/commands.py"/><source>Start here: choose from pictures what the mechanism should do</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/commands.py"/><source>Synthesis wizard</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/commands.py"/><source>Turn the input of the selected linkage and watch it draw its curve</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/commands.py"/><source>Animate</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/commands.py"/><source>Chart the velocities, accelerations, input torque and joint forces of the selected linkage</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/commands.py"/><source>Analyse</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/commands.py"/><source>Test whether the selected linkage works and can be built, and work out its errors</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/commands.py"/><source>Check</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/commands.py"/><source>Raise the worst transmission angle of the selected linkage, within a bound on its error</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/commands.py"/><source>Improve</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/commands.py"/><source>Size the plates and pins of the selected linkage for printing, laser cutting or screws</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/commands.py"/><source>Parts</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/commands.py"/><source>Make the selected link the base of a Part Design body, to add features that move with it</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/commands.py"/><source>Body on link</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/commands.py"/><source>Save the selected linkage for cutting, printing or the Assembly workbench</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/commands.py"/><source>Export</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/commands.py"/><source>Bring back to life the linkages of a file that was saved without KinSyn</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/commands.py"/><source>Repair linkages</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/commands.py"/><source>This command works on planar linkages only, and '{}' is not one.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/commands.py"/><source>Browse every chain and inversion, and count degrees of freedom</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/commands.py"/><source>Atlas of chains</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/commands.py"/><source>Open an example.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/commands.py"/><source>This document has several linkages. Select one first.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/commands.py"/><source>This document has no linkage. Make one with the Synthesis wizard.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/commands.py"/><source>Objects repaired: {count}.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/commands.py"/><source>Nothing in this document needs repair.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/example_targets.py"/><source>Target</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/example_targets.py"/><source>Input axis</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/example_targets.py"/><source>Output axis</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/example_targets.py"/><source>Pose {number}</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/launch.py"/><source>'{label}' was not made from a target. Change its dimensions in the property editor.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/open_example.py"/><source>Working out the example…</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/open_example.py"/><source>Bars</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/preferences.py"/><source>General</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/preferences.py"/><source>Search again whenever the input changes</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/preferences.py"/><source>Otherwise a list of designs waits for a click on Search.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/preferences.py"/><source>Show the selected design moving</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/preferences.py"/><source>Otherwise it stands at its first position, which spares a battery.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/preferences.py"/><source>For a turn, or a swing there and back: in previews and in Animate</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/preferences.py"/><source>Time for one cycle</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/shell/save_dialog.py"/><source>{} exists. Choose it by its full name to replace it.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/shell/search_bar.py"/><source>End the search, and list what it has.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/shell/search_bar.py"/><source>Stop</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/shell/search_bar.py"/><source>Search</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/shell/search_bar.py"/><source>Look for designs.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/shell/task_panel.py"/><source>Another task is open. Finish it with OK or Cancel, then try again.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/comparison/controller.py"/><source>Give the target first, and then click Compare.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/comparison/families.py"/><source>rocker cam</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/comparison/families.py"/><source>Intricacy of path</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/comparison/families.py"/><source>Passing on force</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/comparison/families.py"/><source>Cost to make</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/comparison/families.py"/><source>Precision</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/comparison/families.py"/><source>Low</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/comparison/families.py"/><source>Medium</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/comparison/families.py"/><source>High</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/comparison/families.py"/><source>Varies</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/comparison/families.py"/><source>Very high</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/comparison/families.py"/><source>Any law, no path</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/comparison/families.py"/><source>Fair; it wears</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/comparison/families.py"/><source>Good</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/comparison/families.py"/><source>Excellent</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/comparison/page.py"/><source>Synthesis wizard: which mechanism?</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/comparison/page.py"/><source>End the search, and keep what it has.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/comparison/page.py"/><source>Back to the panel, which lists them all.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/comparison/page.py"/><source>Close</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/comparison/page.py"/><source>On your task</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/comparison/page.py"/><source>As a rule</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/comparison/page.py"/><source>Open this cam in its own panel.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/comparison/page.py"/><source>Keep this design, and search its family fully for better ones.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/comparison/page.py"/><source>Go on with this</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/comparison/page.py"/><source>Type</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/comparison/page.py"/><source>The kind of linkage.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/comparison/page.py"/><source>Transmission angle</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/comparison/page.py"/><source>Size ({unit})</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/comparison/page.py"/><source>The links, with the ground among them, and the pins and sliders that join them.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/comparison/page.py"/><source>{0} links, {1} joints</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/comparison/page.py"/><source>Click to sort.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/comparison/page.py"/><source>None found</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/comparison/page.py"/><source>Does not apply</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/comparison/page.py"/><source>Not needed</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/comparison/page.py"/><source>Stopped</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/constructions.py"/><source>The body turns from pose 1 to pose 2 about P12, and P12, P13 and P23 form the pole triangle.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/constructions.py"/><source>Seen from the input link, the output turns from position 1 to 2 about R12.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/constructions.py"/><source>Overlay</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/constructions.py"/><source>Poles</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/constructions.py"/><source>Relative poles</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/constructions.py"/><source>Draw the classical construction that explains the design.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/constructions.py"/><source>None</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/constructions.py"/><source>Construction</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/constructions.py"/><source>Nothing is drawn: this construction is for four-bars and slider-cranks.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/constructions.py"/><source>Nothing is drawn, as this design cannot be driven through its positions.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/constructions.py"/><source>Nothing is drawn: the moves are translations, or nearly, so their poles are far away.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/curve_gallery.py"/><source>Linkages that draw this curve: {count}. Sound ones: {sound}.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/curve_gallery.py"/><source>All</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/curve_gallery.py"/><source>List only linkages that can be driven through the points in order.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/curve_gallery.py"/><source>Click a curve to list its linkages. ✓ has a sound one; ≈ is approximate.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/curve_gallery.py"/><source>Show or hide the gallery of curves.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/curve_gallery.py"/><source>Complete: all {roots} roots found, {real} real.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/curve_gallery.py"/><source>Not complete: {roots} roots found, {real} real.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/curve_gallery.py"/><source>Sound only ({count})</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/curve_gallery.py"/><source>Curves ({count})</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/design_list.py"/><source>Error</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/design_list.py"/><source>The root-mean-square distance from the target. Click to sort.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/design_list.py"/><source>Trans.
angle</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/design_list.py"/><source>The worst transmission angle: 90° runs best, and near 0° it jams. Click to sort.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/design_list.py"/><source>Size</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/design_list.py"/><source>The longest bar or tracer arm. Click to sort.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/design_list.py"/><source>wrong circuit</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/design_list.py"/><source>locks up</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/design_list.py"/><source>wrong order</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/design_list.py"/><source>breaks a limit</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/design_list.py"/><source>approximate</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/design_list.py"/><source>no defects</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/design_list.py"/><source>Click to put the best first again.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/design_list.py"/><source>Design</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/design_list.py"/><source>Type and
defects</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/design_list.py"/><source>The kind of linkage, and what stops it from doing the task. Click to sort.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/design_list.py"/><source>Select a design to see it move in the 3D view.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/base.py"/><source>The motion over one turn. Drag across it to turn the parts by hand.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/base.py"/><source>Show or hide the sizes and limits. Those that are not ticked are chosen to suit.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/base.py"/><source>Sizes and limits</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/base.py"/><source>Make these parts, and go on to find the tolerances with which they work.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/base.py"/><source>OK, then tolerances…</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/cam.py"/><source>Roller</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/cam.py"/><source>Flat face</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/cam.py"/><source>Rocker</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/cam.py"/><source>The follower: a sliding roller, a sliding flat face, or a roller on a swinging arm</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/cam.py"/><source>Clockwise</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/cam.py"/><source>Which way the cam turns</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/cam.py"/><source>Add</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/cam.py"/><source>Add a segment after this one.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/cam.py"/><source>Remove</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/cam.py"/><source>Remove this segment.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/cam.py"/><source>Base radius {base}. The face needs {width}.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/cam.py"/><source>Base radius {base}. Pressure angle {pressure}° at {steepest:.0f}°.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/cam.py"/><source>Nose radius {nose} at {sharpest:.0f}°. {arcs:.0f} arcs, true to {error}.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/cam.py"/><source>Lift
{unit}</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/cam.py"/><source>Velocity
{unit}/rad</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/cam.py"/><source>Accel.
{unit}/rad²</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/cam.py"/><source>Radius
{unit}</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/cam.py"/><source>Pressure
angle</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/cam.py"/><source>Cam (°)</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/cam.py"/><source>Of the cam's lowest part. Unless it is ticked, the least that keeps the limits.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/cam.py"/><source>Base radius</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/cam.py"/><source>Roller radius</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/cam.py"/><source>Of the follower</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/cam.py"/><source>How far to the right of the cam's axis the follower moves</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/cam.py"/><source>Offset</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/cam.py"/><source>Arm</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/cam.py"/><source>From the rocker's pivot to its roller</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/cam.py"/><source>The shaft's diameter, or 0 for no bore</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/cam.py"/><source>Bore</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/cam.py"/><source>About 30° suits a sliding follower, and 45° a rocker.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/cam.py"/><source>Pressure angle at most</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/cam.py"/><source>The sharpest that the profile may be. Below 0 it would be undercut.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/cam.py"/><source>Nose radius at least</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/cam.py"/><source>How closely the profile's arcs lead the follower. Less takes more arcs.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/cam.py"/><source>Accuracy</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/cam.py"/><source>By how much every dimension may be out, either way</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/cam.py"/><source>Tolerance</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/cam.py"/><source>How far the tolerances may take the follower astray: in mm, or degrees for a rocker</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/cam.py"/><source>Deviation at most</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/geneva.py"/><source>The wheel turns by one slot for each turn of the driver.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/geneva.py"/><source>Between the two axes</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/geneva.py"/><source>Slots</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/geneva.py"/><source>Centre distance</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/geneva.py"/><source>Pin</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/geneva.py"/><source>The diameter of the driving pin</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/geneva.py"/><source>The shafts' diameter, or 0 for no bores</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/geneva.py"/><source>The gap on each side of the pin, and round the lock</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/geneva.py"/><source>Clearance</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/geneva.py"/><source>The wheel has a radius of {radius}. It steps by {index}° while the driver turns {moving}°, at up to {speed} times its speed. The clearance lets it lag by {lag}°, and rock by {play}° while it is locked.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/geneva.py"/><source>Wheel
°</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/geneva.py"/><source>Speed
ratio</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/geneva.py"/><source>Accel.
1/rad</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/geneva.py"/><source>Driver (°)</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/programme_table.py"/><source>The segments of one turn. Their angles add up to 360°.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/programme_table.py"/><source>Motion</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/programme_table.py"/><source>Angle</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/programme_table.py"/><source>Lift</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/programme_table.py"/><source>Law</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/programme_table.py"/><source>Harmonic</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/programme_table.py"/><source>Rise</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/programme_table.py"/><source>Dwell</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/programme_table.py"/><source>Return</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/programme_table.py"/><source>Cycloidal</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/programme_table.py"/><source>3-4-5</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/programme_table.py"/><source>Points</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/programme_table.py"/><source>Cycloidal starts softest, harmonic makes the smallest cam, and 3-4-5 lies between.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/programme_table.py"/><source>How far the follower rises or returns</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/programme_table.py"/><source>What the follower does</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/cams/programme_table.py"/><source>The cam's turn in this segment</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/compliant.py"/><source>Parallel stage</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/compliant.py"/><source>Sprung lever</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/compliant.py"/><source>Gripper</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/compliant.py"/><source>Bistable switch</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/compliant.py"/><source>Linkage</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/compliant.py"/><source>What to make in one piece. Any planar linkage of pins can be selected for it.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/compliant.py"/><source>Which figure the flexures are sized for. The softest has the thinnest wall.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/compliant.py"/><source>Stiffness</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/compliant.py"/><source>Peak force</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/compliant.py"/><source>Softest</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/compliant.py"/><source>How far the handle moves; for a switch, between its two positions</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/compliant.py"/><source>The range of the input, counted from the linkage's first position</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/compliant.py"/><source>The largest force on the way, or for a stiffness that force over the motion</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/compliant.py"/><source>Rest at the start of the range, and once more within it.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/compliant.py"/><source>Bistable</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/compliant.py"/><source>Force, stored energy and peak stress. Dots are stable positions. Drag to bend it.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/compliant.py"/><source>Select a planar linkage in the tree or the 3D view.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/compliant.py"/><source>Input range</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/compliant.py"/><source>Wall</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/compliant.py"/><source>The thinnest flexure</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/compliant.py"/><source>The width or the height</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/compliant.py"/><source>How far it strays from its ideal path</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/compliant.py"/><source>{force} {unit}, {stress} MPa, safety factor {safety_factor}.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/compliant.py"/><source>Stable at {} and {}.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/compliant.py"/><source>Returns at {return_force} {unit}.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/compliant.py"/><source>The jaws close from {}.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/compliant.py"/><source>Show or hide the material's values, the safety factor and the sizes.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/compliant.py"/><source>Material</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/compliant.py"/><source>Mechanism</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/compliant.py"/><source>Displacement</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/compliant.py"/><source>Torque
N·mm</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/compliant.py"/><source>Force
N</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/compliant.py"/><source>Energy
mJ</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/compliant.py"/><source>Stress
MPa</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/compliant.py"/><source>Input (°)</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/compliant.py"/><source>Displacement (mm)</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/dwell.py"/><source>The part of the crank's turn in which the output rests</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/dwell.py"/><source>How far the output may move while it rests, from peak to peak</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/dwell.py"/><source>The angle between the output's end positions. It rests at one.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/dwell.py"/><source>Swing</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/dwell.py"/><source>The output over one turn of the crank</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/dwell.py"/><source>The dwell magnified, in the band that it may use</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/dwell.py"/><source>How far the output moves in the dwell, from peak to peak. Click to sort.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/dwell.py"/><source>By how much the output misses its swing. Click to sort.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/dwell.py"/><source>Dwell
error</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/dwell.py"/><source>Swing
error</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/dwell.py"/><source>counter-clockwise</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/dwell.py"/><source>clockwise</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/dwell.py"/><source>While the crank turns {dwell} {way} from 1 to 2, the output rests within {band}.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/dwell.py"/><source>Crank (°)</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/dwell.py"/><source>Output (°)</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/dwell.py"/><source>Dwell, magnified</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/dwell.py"/><source>rest</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/form.py"/><source>Formula</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/form.py"/><source>Input sweep</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/form.py"/><source>Output sweep</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/form.py"/><source>Free start</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/form.py"/><source>Max.
error</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/form.py"/><source>The output's largest error, over the whole range or at the pairs. Click to sort.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/form.py"/><source>It meets the target exactly.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/form.py"/><source>Rms {rms}; at worst {share}% of the travel.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/form.py"/><source>One pair is too few. Add a second.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/form.py"/><source>Give the law as a formula, or as pairs of input and output.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/form.py"/><source>Pairs</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/form.py"/><source>Take rows of input and output from the clipboard.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/form.py"/><source>Read a CSV file of input and output.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/form.py"/><source>Paste</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/form.py"/><source>Load…</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/form.py"/><source>A formula in x, with + - * / ^, pi, sin, log, sqrt and so on. Enter goes to a fault.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/form.py"/><source>such as log10(x) or x^1.5</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/form.py"/><source>The first x, such as 0 or -pi/4</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/form.py"/><source>The last x, such as 2 or pi/2</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/form.py"/><source>How far the input turns over the range. Negative is clockwise.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/form.py"/><source>How far the output turns over the range. Negative is clockwise.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/form.py"/><source>How far the slider moves over the range. Negative is backwards.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/form.py"/><source>The link's angle from the ground line, at the first x</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/form.py"/><source>The slider's place along its track from the input's pivot, at the first x</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/form.py"/><source>Let the links start at any angle, which fits better. Untick it to prescribe them.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/form.py"/><source>Fit the whole range, or step up to meet so many Chebyshev-spaced precision points.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/form.py"/><source>Whole range</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/form.py"/><source>Chebyshev</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/form.py"/><source>Make the largest error least, or the sum of the squared errors.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/form.py"/><source>Minimax</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/form.py"/><source>Least squares</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/form.py"/><source>x from</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/form.py"/><source>to</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/form.py"/><source>Input start</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/form.py"/><source>Output start</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/form.py"/><source>The link's angle from the ground line, counter-clockwise</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/form.py"/><source>The slider's place along its track, from the input's pivot</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/form.py"/><source>Output (mm)</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/quick_return.py"/><source>Whether the crank swings a rocker or moves a slider</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/quick_return.py"/><source>Rocker's swing</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/quick_return.py"/><source>Slider's stroke</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/quick_return.py"/><source>The angle between the rocker's end positions</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/quick_return.py"/><source>The distance between the slider's ends</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/quick_return.py"/><source>The slow stroke's time over the quick one's. With 1, both take as long.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/quick_return.py"/><source>The output's travel over one turn of the crank</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/quick_return.py"/><source>Time ratio</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/quick_return.py"/><source>Time
ratio</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/quick_return.py"/><source>The time ratio, measured by turning the crank. Click to sort.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/quick_return.py"/><source>Turning counter-clockwise, the crank takes {slow}° to move the output {travel} from end 1 to end 2, and {quick}° to bring it back: a time ratio of {ratio}.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/quick_return.py"/><source>slow</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/quick_return.py"/><source>quick</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/quick_return.py"/><source>Travel</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/view.py"/><source>The structural error: the output less the wanted one</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/function/view.py"/><source>With the input link held still, the bisectors between the output pin's positions meet at its pin.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/motion/chain_3r.py"/><source>For five poses: choose an arm to carry the body, and get every exact six-bar on it.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/motion/chain_3r.py"/><source>3R chain</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/motion/chain_3r.py"/><source>Move the three joints to the nearby places that give a sound six-bar.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/motion/chain_3r.py"/><source>Adjust</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/motion/chain_3r.py"/><source>x at the first pose</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/motion/chain_3r.py"/><source>y at the first pose</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/motion/chain_3r.py"/><source>Click, then pick a point or a round edge in the 3D view for this joint.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/motion/chain_3r.py"/><source>That is no single point. Pick a vertex or a round edge.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/motion/chain_3r.py"/><source>Base</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/motion/chain_3r.py"/><source>Elbow</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/motion/chain_3r.py"/><source>Wrist</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/motion/form.py"/><source>Select copies of a part in their order, or a sketch with a line for each pose.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/motion/form.py"/><source>Select the poses in the 3D view or the tree. Hold Ctrl for several.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/motion/form.py"/><source>Edit the poses in a table, with weights and tolerances if you wish.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/motion/form.py"/><source>Take rows of x, y and angle from the clipboard, such as cells of a spreadsheet.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/motion/form.py"/><source>Read a CSV file of x, y and angle, and any weight, tolerance and angle tolerance.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/motion/form.py"/><source>Fix where the input holds it.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/motion/form.py"/><source>Fix the body's second pin too.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/motion/form.py"/><source>Input's pin</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/motion/form.py"/><source>Other pin</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/motion/form.py"/><source>Prescribe the pins on the body. Fixed pivots are among the limits.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/motion/form.py"/><source>Moving pivots</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/motion/form.py"/><source>The greatest distance of the body's origin from a pose. Click to sort.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/motion/form.py"/><source>Angle
error</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/motion/form.py"/><source>The greatest error in the body's angle. Click to sort.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/motion/form.py"/><source>Size {size} {unit}; at worst {error} {unit} and {angle}° from a pose.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/motion/form.py"/><source>Size {size} {unit}; it meets the poses exactly.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/motion/form.py"/><source>Size {size} {unit}.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/motion/form.py"/><source>{count} poses from coordinate systems</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/motion/form.py"/><source>{count} poses from the lines of {name}</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/motion/form.py"/><source>{count} poses from copies of {name}</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/motion/form.py"/><source>The body's origin, in mm unless you type a unit, as in: 2 in</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/motion/form.py"/><source>In degrees, counter-clockwise</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/motion/form.py"/><source>Let the body miss each pose by up to a distance and an angle. 0 is exact.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/motion/form.py"/><source>Tolerances</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/motion/form.py"/><source>Say how much each pose matters to a fit.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/motion/pivot_dragging.py"/><source>The perpendicular bisectors between a moving pivot's positions meet at its fixed pivot.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/motion/pivot_dragging.py"/><source>Show or hide the map.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/motion/pivot_dragging.py"/><source>Map of all four-bars</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/motion/pivot_dragging.py"/><source>There both pivots are the same. Click off the diagonal.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/motion/pivot_dragging.py"/><source>Red shows the poses that it cannot be driven to.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/motion/pivot_dragging.py"/><source>Drag a ring along the centre-point curve (solid) or circle-point curve (dashed).</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/motion/pivot_dragging.py"/><source>Drag a ring in the 3D view to move that pivot.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/motion/pivot_map.py"/><source>Sound, {angle}° or more</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/motion/pivot_map.py"/><source>Sound, low angle</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/motion/pivot_map.py"/><source>The darker the green, the better the transmission angle.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/motion/pivot_map.py"/><source>↓ input pivot, → output</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/motion/pivot_map.py"/><source>Every pair of pivots on the centre-point curve. Click to take one.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/motion/pivot_map.py"/><source>Sound</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/motion/pivot_map.py"/><source>Breaks a limit</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/motion/pivot_map.py"/><source>Wrong order</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/motion/pivot_map.py"/><source>Locks up</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/motion/pivot_map.py"/><source>Wrong circuit</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/motion/pivot_map.py"/><source>No linkage</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/nine_point.py"/><source>Select a sketch of nine points, nine vertices in their order, or a curve.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/nine_point.py"/><source>Select the points in the 3D view or the tree. Hold Ctrl for several.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/nine_point.py"/><source>Edit the nine points in a table.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/nine_point.py"/><source>Take nine rows of x and y from the clipboard, such as cells of a spreadsheet.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/nine_point.py"/><source>Read a CSV file with nine rows of x and y.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/nine_point.py"/><source>Give exactly nine points, not {count}. Path synthesis takes any number.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/nine_point.py"/><source>Nine points along the curve of {name}</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/nine_point.py"/><source>Angles and weights are left out, since nine points leave no freedom.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/path.py"/><source>Select a sketch, some edges or some points.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/path.py"/><source>Select a sketch, edges or points in the 3D view or the tree. Hold Ctrl for several.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/path.py"/><source>Edit the points in a table, with timing and weights if you wish.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/path.py"/><source>Take rows of x and y from the clipboard, such as cells of a spreadsheet.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/path.py"/><source>Read x and y from a file or a spreadsheet, with any angle and weight.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/path.py"/><source>Trace the points as a loop, which asks for a crank.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/path.py"/><source>Closed: return to the first point</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/path.py"/><source>Sort the points along their curve, in the table.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/path.py"/><source>Put in curve order</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/path.py"/><source>For four-bars on a path with no timing. It may find others, but seldom better ones.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/path.py"/><source>First guesses from the neural network</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/path.py"/><source>The target was deleted, so its points are kept in the table.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/path.py"/><source>Timing</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/path.py"/><source>Its curve meets the target exactly.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/path.py"/><source>At worst {error} {unit} from the target.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/path.py"/><source>The points jump about.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/path.py"/><source>{count} points from {name}, {width} × {height} {unit}</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/path.py"/><source>Closed curve from {name}, {width} × {height} {unit}</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/path.py"/><source>Open curve from {name}, {width} × {height} {unit}</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/path.py"/><source>In mm, unless you type a unit, as in: 2 in</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/path.py"/><source>Prescribe the input's angle at each point, from a free start.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/path.py"/><source>Angle (°)</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/path.py"/><source>Say how much each point matters.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/guidance.py"/><source>Platform: five rods and a strut</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/guidance.py"/><source>Dyad: one rod to the ground</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/guidance.py"/><source>Chain: one rod to a turning body</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/guidance.py"/><source>A platform guides the body by itself. A dyad or a chain is one link of a mechanism.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/guidance.py"/><source>The first body turns about A. The rod joins its B to the second's C.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/guidance.py"/><source>Second body's poses</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/guidance.py"/><source>First body's turns</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/guidance.py"/><source>The error at each position</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/guidance.py"/><source>The sum S after each sweep of the alternation. The dot is after the polish.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/guidance.py"/><source>Give the first body's turns too, on the second tab.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/guidance.py"/><source>Ball B</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/guidance.py"/><source>Body's balls</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/guidance.py"/><source>A box in the body's own frame. The rows are two opposite corners.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/guidance.py"/><source>The rms miss of the body's origin, or of a lone rod's length. Click to sort.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/guidance.py"/><source>The longest rod or arm. Click to sort.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/guidance.py"/><source>Stroke {stroke} {unit}; at worst {error} {unit} and {angle}° from a pose.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/guidance.py"/><source>{points}, R {length} {unit}; at worst {error} {unit} off.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/guidance.py"/><source>Prescribe the first body's ball, in its frame.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/guidance.py"/><source>Prescribe the guided body's ball, in its frame.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/guidance.py"/><source>Prescribe the rod's length.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/guidance.py"/><source>Its fixed end, and below that its end in the body's frame.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/guidance.py"/><source>A, fixed</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/guidance.py"/><source>Prescribe the fixed ball.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/guidance.py"/><source>B, first</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/guidance.py"/><source>C, guided</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/guidance.py"/><source>R, the rod's length</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/guidance.py"/><source>Strut</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/guidance.py"/><source>All free</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/guidance.py"/><source>1: A given</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/guidance.py"/><source>2: C at the origin</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/guidance.py"/><source>3: B at the origin</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/guidance.py"/><source>The method's three modifications. Any other points may be ticked as well.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/guidance.py"/><source>Polish many starts on the true error, or run the plain alternating sphere fits once.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/guidance.py"/><source>Polished</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/guidance.py"/><source>Alternation only</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/guidance.py"/><source>Prescribe a part of the answer.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/guidance.py"/><source>Prescribed</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/guidance.py"/><source>Position</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/guidance.py"/><source>Error ({unit})</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/guidance.py"/><source>Iteration</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/pose_source.py"/><source>Select placed copies of a part, or coordinate systems, in their order.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/pose_source.py"/><source>Select one object for each pose, in the 3D view or the tree. Hold Ctrl for several.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/pose_source.py"/><source>Edit the poses in a table.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/pose_source.py"/><source>Take rows from the clipboard. A header may name the convention.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/pose_source.py"/><source>Read a CSV file. A header may name the convention.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/pose_source.py"/><source>How the table gives a rotation. Choose it before you paste; a change converts the rows.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/pose_source.py"/><source>Yaw, pitch, roll</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/pose_source.py"/><source>Euler</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/pose_source.py"/><source>Quaternion</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/pose_source.py"/><source>In degrees: {formula}</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/pose_source.py"/><source>{count} poses from the placements of '{name}' and the others</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/rssr.py"/><source>Input</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/rssr.py"/><source>Output</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/rssr.py"/><source>A point on the shaft, in mm unless you type a unit</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/rssr.py"/><source>The shaft's direction. A positive turn is right-handed about it.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/rssr.py"/><source>Select a straight edge, a circular edge, a cylindrical face or a datum axis.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/rssr.py"/><source>Make this shaft turn the other way.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/rssr.py"/><source>Pick input</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/rssr.py"/><source>Pick output</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/rssr.py"/><source>Flip</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/rssr.py"/><source>Input ball</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/rssr.py"/><source>Output ball</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/rssr.py"/><source>Keep it in a box at the first position. The rows are two opposite corners.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/spatial/rssr.py"/><source>The shaft's turn, right-handed about its direction. Only the differences count.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/stroke.py"/><source>{kind}, {size} in size, transmission angle {angle:.0f}°</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/stroke.py"/><source>The largest distance between two points of the tracer's curve</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/stroke.py"/><source>The least force along the curve, over that of a plain crank with the same stroke and torque. A circle has 1. From {:g} to {:g}.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/stroke.py"/><source>How many different designs to generate</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/stroke.py"/><source>Stroke</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/stroke.py"/><source>Force ratio</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/stroke.py"/><source>Designs</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/stroke.py"/><source>Click a curve to see its linkage move.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/stroke.py"/><source>The force ratio over one turn, and its limit</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/stroke.py"/><source>Browse all the curves, or see the selected design's force.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/stroke.py"/><source>Curves</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/stroke.py"/><source>Force</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/stroke.py"/><source>Force
ratio</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/stroke.py"/><source>The least force ratio, measured by turning the crank. Click to sort.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/forms/stroke.py"/><source>The stroke, in green, is {stroke}.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/flexure.py"/><source>Polypropylene</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/flexure.py"/><source>Nylon</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/flexure.py"/><source>Spring steel</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/flexure.py"/><source>Titanium</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/flexure.py"/><source>My own values</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/flexure.py"/><source>What it is made of. Unfold Material for its values, their source, and the limits.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/flexure.py"/><source>Every kind</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/flexure.py"/><source>Small-length pivots</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/flexure.py"/><source>Cantilevers</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/flexure.py"/><source>Fixed-guided leaves</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/flexure.py"/><source>The kind of flexure to use</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/flexure.py"/><source>Modulus, MPa</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/flexure.py"/><source>Young's modulus</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/flexure.py"/><source>Strength, MPa</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/flexure.py"/><source>The stress at which it yields</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/flexure.py"/><source>Poisson's ratio</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/flexure.py"/><source>It stiffens a deep flexure</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/flexure.py"/><source>Safety factor</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/flexure.py"/><source>Strength over peak stress</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/flexure.py"/><source>Thinnest wall</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/flexure.py"/><source>What your process can make</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/flexure.py"/><source>Depth</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/flexure.py"/><source>Of the sheet, or the height of the print</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/flexure.py"/><source>Largest size</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/flexure.py"/><source>The most in width and in height</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/flexure.py"/><source>Flexures</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/flexure.py"/><source>Source: {}</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/planar.py"/><source>Go back to the limits that give a buildable mechanism.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/planar.py"/><source>Defaults</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/planar.py"/><source>The least transmission angle</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/planar.py"/><source>The greatest ratio of lengths</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/planar.py"/><source>The shortest bar</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/planar.py"/><source>The longest bar</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/planar.py"/><source>A linkage runs best near 90° and jams near 0°. Designs below this are left out.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/planar.py"/><source>The longest bar or tracer arm over the shortest bar, the ground included.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/planar.py"/><source>The shortest and the longest that any bar may be, the ground included.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/planar.py"/><source>Min. transmission angle</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/planar.py"/><source>Max. link ratio</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/planar.py"/><source>Link length</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/planar.py"/><source>Whether a motor can drive the input round and round.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/planar.py"/><source>If the target is closed</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/planar.py"/><source>Always</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/planar.py"/><source>x in the target's plane</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/planar.py"/><source>y in the target's plane</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/planar.py"/><source>Fix where the input turns.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/planar.py"/><source>Fix the second ground pivot too. The input pivot must be fixed first.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/planar.py"/><source>Input pivot</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/planar.py"/><source>Other pivot</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/planar.py"/><source>Show or hide where the links and the pivots may be.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/planar.py"/><source>Show or hide the ceilings on speed, acceleration and torque.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/planar.py"/><source>Regions</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/planar.py"/><source>Speed and torque</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/planar.py"/><source>Pivots</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/planar.py"/><source>Full turn</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/regions.py"/><source>Then select sketches of closed outlines, or faces. Hold Ctrl for several.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/regions.py"/><source>Pick</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/regions.py"/><source>A pivot's region is one outline, and {name} has {count}. Click one of them.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/regions.py"/><source>As saved</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/regions.py"/><source>The moving links stay inside these outlines over the whole motion.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/regions.py"/><source>The moving links stay out of these outlines over the whole motion.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/regions.py"/><source>The input's ground pivot lies inside this outline.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/regions.py"/><source>The second ground pivot lies inside this outline.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/regions.py"/><source>Keep inside</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/regions.py"/><source>Keep clear of</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/regions.py"/><source>Input pivot in</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/regions.py"/><source>Other pivot in</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/regions.py"/><source>Pivot in</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/spatial.py"/><source>Let a motor drive the input round and round.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/spatial.py"/><source>Fixed balls</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/spatial.py"/><source>Keep the fixed balls in a box. The rows are two opposite corners.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/speed_and_torque.py"/><source>Of the tracer, or with none of the output's pin, at the input speed.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/speed_and_torque.py"/><source>The most that the input may need to move the load.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/speed_and_torque.py"/><source>Max. speed</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/speed_and_torque.py"/><source>Max. acceleration</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/speed_and_torque.py"/><source>Max. input torque</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/speed_and_torque.py"/><source>How fast the input turns</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/speed_and_torque.py"/><source>Input speed</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/speed_and_torque.py"/><source>A force that always opposes the point's motion, as friction does.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/speed_and_torque.py"/><source>Resisting load</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/speed_and_torque.py"/><source>A force of one direction on the point, such as a weight.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/speed_and_torque.py"/><source>Along x in the target's plane</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/speed_and_torque.py"/><source>Along y in the target's plane</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/speed_and_torque.py"/><source>Fixed load</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/limits/speed_and_torque.py"/><source>Load</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/mechanism_box.py"/><source>Four-bar</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/mechanism_box.py"/><source>Slider-crank</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/mechanism_box.py"/><source>Six-bar</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/mechanism_box.py"/><source>Eight-bar</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/mechanism_box.py"/><source>Cam</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/mechanism_box.py"/><source>Any mechanism</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/mechanism_box.py"/><source>The kind of mechanism to look for. More links fit better, and take longer.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/mechanism_box.py"/><source>Search all five six-bars, for several seconds.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/mechanism_box.py"/><source>Search the eight-bars, for up to a minute. The atlas offers each alone.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/mechanism_box.py"/><source>Try every family briefly, and compare them.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/objectives.py"/><source>Raise the worst transmission angle.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/objectives.py"/><source>Shorten the longest bar or tracer arm.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/objectives.py"/><source>Lower the greatest input torque, under the load in the limits.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/objectives.py"/><source>Lessen how far errors in the dimensions move the tracer.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/objectives.py"/><source>Trans. angle</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/objectives.py"/><source>Torque</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/objectives.py"/><source>Sensitivity</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/objectives.py"/><source>No design here beats another in every objective. Click one to see it.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/objectives.py"/><source>The objective that the chart sets against the error</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/objectives.py"/><source>{name} against error</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/panel.py"/><source>The search is still running. Wait for it, or click Stop.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/panel.py"/><source>There is no design to make yet. Click Search.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/panel.py"/><source>There is no design to make yet.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/panel.py"/><source>Fill in a ready-made task. Click again for the next one.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/panel.py"/><source>Try an example</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/panel.py"/><source>Try four-bars, slider-cranks, six-bars, eight-bars and a cam on this task, side by side.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/panel.py"/><source>Compare…</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/panel.py"/><source>Show or hide the limits that every design keeps.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/panel.py"/><source>Trade accuracy against other aims, and choose among the best compromises.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/panel.py"/><source>Objectives</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/panel.py"/><source>Fold the target away, to leave more room for the designs.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/panel.py"/><source>Limits ({count} changed)</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/panel.py"/><source>Limits</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/panel.py"/><source>No design was found.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/panel.py"/><source>{shown} of {total}</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/panel.py"/><source>Searching…</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/panel.py"/><source>The filter hides every design.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/panel.py"/><source>No designs. See the message above.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/panel.py"/><source>Designs appear here once there is a target. Give one, or try an example.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/panel.py"/><source>Designs appear here after a search.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/panel.py"/><source>The present design.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/panel.py"/><source>Your own design.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/panel.py"/><source>Click Search. This search takes a while.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/readouts.py"/><source>{title} ({unit})</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/target_form.py"/><source>Weight</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/target_form.py"/><source>Weights</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/target_form.py"/><source>Take all that the sketch holds, and not only what was clicked.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/target_form.py"/><source>Use the whole sketch</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/target_form.py"/><source>The plane in which the target lies</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/target_form.py"/><source>As picked</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/target_form.py"/><source>The target was deleted, so its poses are kept in the table.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/synthesis/target_form.py"/><source>The poses are now the table's, and no longer follow the document.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>Paths and poses</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>Path synthesis</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>Find linkages that trace the selected sketch, edges or points, or a table of points</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>Trace a path</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>A point follows a curve, as a walking foot or a film claw does.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>Motion synthesis</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>Find linkages that carry a body through the selected poses, or a table of poses</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>Guide a body</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>A part moves and turns through given poses, as a lid or a bucket does.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>Nine-point synthesis</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>Find every four-bar whose curve passes exactly through nine points</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>Hit nine points exactly</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>See every four-bar that passes through nine points, the most that one can.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>Generate four-bars</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>Let a neural network propose many different four-bars for a stroke and a force ratio</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>Give me ideas</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>You know the stroke and the force, and want many curves to choose from.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>Laws and strokes</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>Function synthesis</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>Find linkages whose output follows the input by a formula, or by pairs of angles</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>Follow a law</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>A lever or a slider follows the input by a formula or a table, as in a gauge.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>Quick return</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>Find crank drives for a given swing or stroke and time ratio</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>Go to and fro</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>A motor drives a slow stroke and a quick return, as in a shaper or a saw.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>Find crank drives whose output rests for a part of each turn</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>Pause in each turn</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>A motor swings a lever that rests at one end, as a press or a feeder needs.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>Cams and tolerances</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>Disc cam</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>Make a disc cam and its follower from a programme of rises, dwells and returns</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>Rise, rest and return</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>A cam lifts a follower exactly on time, as in an engine or a packing machine.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>Geneva drive</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>Make a Geneva drive with 3 to 12 slots</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>Turn in steps</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>A motor steps a wheel on and locks it, as in an indexing table.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>Robust tolerances</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>Find where the selected cams, Genevas or latches fail inside their tolerances, and mend that</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>Work at every tolerance</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>Parts that push each other must not jam, as in a latch or a shutter.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>Spatial and compliant</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>Spatial motion</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>Find ball-jointed rods that carry a body through the selected poses in space</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>Guide a body in space</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>Rods with ball joints carry a part in 3D, as in a wheel's suspension.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>Skew shafts</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>Find ball-jointed drives that make one selected shaft follow another by a law</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>Link two skew shafts</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>One shaft turns another that is not parallel to it, as in a steering gear.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>Compliant mechanism</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>Size a one-piece flexure mechanism for a displacement, or from the selected linkage</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>Bend, in one piece</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>Thin flexures replace the pins, as in a printed gripper or a switch.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>Sketches and chains</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>Linkage from sketch</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>Make a moving linkage of the lines in the selected sketch</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>Move as I drew it</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/task_table.py"/><source>You have drawn the bars in a sketch, and want to see them move.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/loads_editor.py"/><source>A joint that holds one end of the spring</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/loads_editor.py"/><source>The spring's length with no force</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/loads_editor.py"/><source>The centre of mass, from the link's first joint, with x towards its second</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/loads_editor.py"/><source>Force at</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/loads_editor.py"/><source>The joint that is pushed</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/loads_editor.py"/><source>The force along the x axis of the linkage's plane</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/loads_editor.py"/><source>The force along the y axis of the linkage's plane</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/loads_editor.py"/><source>Torque on</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/loads_editor.py"/><source>The link that is twisted</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/loads_editor.py"/><source>The torque, counter-clockwise</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/loads_editor.py"/><source>Spring</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/loads_editor.py"/><source>The spring's stiffness</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/loads_editor.py"/><source>Free</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/loads_editor.py"/><source>Mass of</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/loads_editor.py"/><source>This replaces its solid's mass</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/loads_editor.py"/><source>The link's whole mass</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/loads_editor.py"/><source>The moment of inertia about the centre of mass</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/loads_editor.py"/><source>Remove this load</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/loads_editor.py"/><source>The input's steady speed in rpm, counter-clockwise. 0 gives the static forces.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/loads_editor.py"/><source>Of the solids, in kg/m³: steel 7850, aluminium 2700, PLA 1240. 0 makes them weightless.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/loads_editor.py"/><source>Let the links' weight act in the linkage's plane</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/loads_editor.py"/><source>Gravity towards</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/loads_editor.py"/><source>Which way is down, from the plane's x axis</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/loads_editor.py"/><source>+ Force</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/loads_editor.py"/><source>Add a steady force at a joint</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/loads_editor.py"/><source>+ Torque</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/loads_editor.py"/><source>Add a steady torque on a link</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/loads_editor.py"/><source>+ Spring</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/loads_editor.py"/><source>Add a spring between two joints</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/loads_editor.py"/><source>+ Mass</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/loads_editor.py"/><source>Give a link another mass than its solid's</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/loads_editor.py"/><source>Density, kg/m³</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/loads_editor.py"/><source>A spring has both ends at {}. Move one.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/loads_editor.py"/><source>Link {} has two masses. Remove one.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/panel.py"/><source>Set loads</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/panel.py"/><source>Saved {}</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/panel.py"/><source>Forces, torques, springs, gravity and masses. OK keeps them with the linkage.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/panel.py"/><source>Loads</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/panel.py"/><source>Save every series, over the range of the chart, as a table</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/panel.py"/><source>Export CSV…</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/panel.py"/><source>rpm</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/panel.py"/><source>What the chart shows</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/panel.py"/><source>The point, link, pin or slider that the chart is of</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/panel.py"/><source>Click or drag to turn the input</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/panel.py"/><source>The values at the cursor</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/panel.py"/><source>The extremes of the chart</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/panel.py"/><source>Draw each joint's velocity as an arrow</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/panel.py"/><source>Draw where two links have the same velocity. An arrow points to a far centre.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/panel.py"/><source>Velocities</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/panel.py"/><source>Instant centres</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/panel.py"/><source>Polygon</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/panel.py"/><source>Draw the velocity polygon alongside</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/panel.py"/><source>Export CSV</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/panel.py"/><source>CSV tables (*.csv)</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/panel.py"/><source>The loads are left out. {}</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/plots.py"/><source>Velocity</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/plots.py"/><source>Acceleration</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/plots.py"/><source>Mechanical advantage</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/plots.py"/><source>Input torque</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/plots.py"/><source>Joint force</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/plots.py"/><source>Point {}</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/plots.py"/><source>Link {}</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/plots.py"/><source>{} on {}</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/plots.py"/><source>Pin {}</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/plots.py"/><source>on {}</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/plots.py"/><source>normal</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/plots.py"/><source>couple</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/plots.py"/><source>size</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/plots.py"/><source>The path is {} wide and {} high</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/plots.py"/><source>Nothing loads it. Add a force, a spring or gravity under Loads.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/plots.py"/><source>Soars at the dead position near {}°</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/plots.py"/><source>Min {} at {}°</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/plots.py"/><source>Min {} at {}°, max {} at {}°</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/plots.py"/><source>Input angle (°)</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/plots.py"/><source>torque ratio</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/analyse/plots.py"/><source>degrees</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/animate/panel.py"/><source>Stop saving. No file is written.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/animate/panel.py"/><source>At 1, a turn, or a swing there and back, takes {seconds:g} seconds</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/animate/panel.py"/><source>Speed</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/animate/panel.py"/><source>The point whose path is drawn</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/animate/panel.py"/><source>Trace</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/animate/panel.py"/><source>Keep going. Otherwise it stops after one turn, or one swing there and back.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/animate/panel.py"/><source>Loop</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/animate/panel.py"/><source>Leave the mechanism here in the document</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/animate/panel.py"/><source>Keep position</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/animate/panel.py"/><source>Save one cycle, as the 3D view shows it, as a moving picture</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/animate/panel.py"/><source>Save GIF…</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/animate/panel.py"/><source>The document changed, so the GIF was not saved.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/animate/panel.py"/><source>Nothing</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/animate/panel.py"/><source>Move the input</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/animate/panel.py"/><source>Save GIF</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/animate/panel.py"/><source>GIF pictures (*.gif)</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/animate/panel.py"/><source>Open a 3D view of the document first.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/animate/panel.py"/><source>Saving a GIF needs the Python package Pillow. Install it, then try again.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/animate/player.py"/><source>Select a mechanism to animate.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/animate/player.py"/><source>Pause</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/animate/player.py"/><source>Play</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/animate/player.py"/><source>Step back</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/animate/player.py"/><source>Play or pause</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/animate/player.py"/><source>Step forward</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/animate/player.py"/><source>Drag to move the input by hand</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/animate/player.py"/><source>The input, counted from the first position</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/animate/player.py"/><source>Swing over the stretch that meets the target, not over the whole travel</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/animate/player.py"/><source>Working range only</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/chains_page.py"/><source>Chains</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/chains_page.py"/><source>Every chain, inversion and variant</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/chains_page.py"/><source>The number of links, the ground included.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/chains_page.py"/><source>The degrees of freedom: 1 for one input, 0 for a structure.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/chains_page.py"/><source>Also list chains that fall in two when one link is taken out.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/chains_page.py"/><source>Fractionated chains too</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/chains_page.py"/><source>Show only the chains made of these links.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/chains_page.py"/><source>Show only the chains with this name or number, such as Watt II or 7c.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/chains_page.py"/><source>Name or number</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/chains_page.py"/><source>Show or hide every assortment of links, and the rule that the chains keep.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/chains_page.py"/><source>Table</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/chains_page.py"/><source>Links</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/chains_page.py"/><source>Mobility</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/chains_page.py"/><source>The linkage is not ready yet. Wait a moment.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/chains_page.py"/><source>There is no chain to make a linkage of.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/chains_page.py"/><source>Links is</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/chains_page.py"/><source>Stopped. Click Search to list these chains.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/chains_page.py"/><source>Chains: {chains}, inversions: {inversions}</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/chains_page.py"/><source>All assortments</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/chains_page.py"/><source>No chain matches. Choose another assortment or name.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/chains_page.py"/><source>So many sliders would lock a joint or leave links loose.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/chains_page.py"/><source>Only a chain of mobility 1 can be made into a linkage.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/chains_page.py"/><source>Choosing proportions…</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/chains_page.py"/><source>Flat plates will meet: a crank with several rods needs a crankshaft.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/chains_page.py"/><source>Every assortment of links that has this mobility. Click one to see its chains.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/gallery.py"/><source>{title}: {links}. Inversions: {count}.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/gallery.py"/><source>Click a chain to see its inversions.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/half_joint_page.py"/><source>Replace a cam's contact by its equivalent link</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/half_joint_page.py"/><source>Half joint</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/half_joint_page.py"/><source>Where the cam touches the follower.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/half_joint_page.py"/><source>The direction of the common normal, from the cam into the follower.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/half_joint_page.py"/><source>The radius of curvature at the contact: 0 for a tip, and negative if it is hollow.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/half_joint_page.py"/><source>A flat face has no centre of curvature, and gives a slider.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/half_joint_page.py"/><source>Flat</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/half_joint_page.py"/><source>How the ground holds the follower.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/half_joint_page.py"/><source>Swings</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/half_joint_page.py"/><source>Slides</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/half_joint_page.py"/><source>The follower's pivot.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/half_joint_page.py"/><source>The direction in which it slides.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/half_joint_page.py"/><source>Contact x, y</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/half_joint_page.py"/><source>Normal</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/half_joint_page.py"/><source>Cam's radius</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/half_joint_page.py"/><source>Follower's radius</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/half_joint_page.py"/><source>The follower</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/half_joint_page.py"/><source>Its pivot x, y</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/half_joint_page.py"/><source>A cam turns about the origin and pushes a follower. A link between their centres of curvature gives the same velocities and accelerations here, and for circles the same motion throughout.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/half_joint_page.py"/><source>The cam cannot drive the follower from here. Change the normal.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/half_joint_page.py"/><source>The contact</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/half_joint_page.py"/><source>The link is a block that slides along the flat face.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/half_joint_page.py"/><source>The link is {length} {unit} long.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/half_joint_page.py"/><source>double slider</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/half_joint_page.py"/><source>Equivalent linkage: {kind}.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/inversion_chooser.py"/><source>The ground is grey, the input orange, and a slider yellow.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/inversion_chooser.py"/><source>The inversion: which link is the ground.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/inversion_chooser.py"/><source>The ground pin at which it is driven.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/inversion_chooser.py"/><source>How many pins to replace by sliders.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/inversion_chooser.py"/><source>Each distinct choice of the joints that slide.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/inversion_chooser.py"/><source>Choose a chain first.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/inversion_chooser.py"/><source>Size to a task</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/inversion_chooser.py"/><source>Sliders</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/inversion_chooser.py"/><source>Input at {joints}</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/inversion_chooser.py"/><source>No input on the ground</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/inversion_chooser.py"/><source>Sliding at {joints}</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/inversion_chooser.py"/><source>All pins</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/inversion_chooser.py"/><source>No such variant</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/inversion_chooser.py"/><source>Find the dimensions, and the input, with which this inversion does a task.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/inversion_chooser.py"/><source>Only the slider-crank, and four, six or eight links on pins, can be sized.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/mobility_page.py"/><source>R: turns. A pin on n links counts n − 1 times.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/mobility_page.py"/><source>Pins</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/mobility_page.py"/><source>P: slides along a line.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/mobility_page.py"/><source>Half joints</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/mobility_page.py"/><source>Rolls and slides: a cam, gears, a slot.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/mobility_page.py"/><source>Screws</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/mobility_page.py"/><source>H: slides as it turns. One freedom.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/mobility_page.py"/><source>Cylindrical</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/mobility_page.py"/><source>C: turns and slides. Two freedoms.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/mobility_page.py"/><source>Universal</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/mobility_page.py"/><source>U: turns about two axes.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/mobility_page.py"/><source>Spherical</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/mobility_page.py"/><source>S: a ball in a socket. Three freedoms.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/mobility_page.py"/><source>Planar</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/mobility_page.py"/><source>E: a face on a face. Three freedoms.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/mobility_page.py"/><source>Line contact</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/mobility_page.py"/><source>A roller on a face. Four freedoms.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/mobility_page.py"/><source>Point contact</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/mobility_page.py"/><source>A ball on a face. Five freedoms.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/mobility_page.py"/><source>Count or measure degrees of freedom</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/mobility_page.py"/><source>A free link has three freedoms in the plane, six in space.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/mobility_page.py"/><source>In the plane</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/mobility_page.py"/><source>In space</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/mobility_page.py"/><source>The joints of one loop, from the ground round: R, P, H, C, U, S or E.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/mobility_page.py"/><source>Or a loop, as RSSR</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/mobility_page.py"/><source>Links that spin and move nothing else: a rod between two balls, or a cam's roller.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/mobility_page.py"/><source>Idle spins</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/mobility_page.py"/><source>Of the selected linkage or sketch</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/mobility_page.py"/><source>By counting</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/mobility_page.py"/><source>Select a linkage, or a sketch of its bars, in the 3D view or the tree.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/page.py"/><source>The input swings through {angle:.0f}°.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/page.py"/><source>It turns fully. Transmission angle: {angle:.0f}°.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/atlas/panel.py"/><source>Linkage from the atlas</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/check/errors.py"/><source>Structural</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/check/errors.py"/><source>Worst case</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/check/errors.py"/><source>Root sum square</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/check/errors.py"/><source>Monte Carlo</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/check/errors.py"/><source>Elastic</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/check/errors.py"/><source>Where the errors are measured</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/check/errors.py"/><source>How many random linkages Monte Carlo makes and drives</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/check/errors.py"/><source>Every length is within plus or minus this</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/check/errors.py"/><source>A hole's diameter less its pin's</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/check/errors.py"/><source>Young's modulus of the links: 210 for steel, 70 for aluminium, about 3 for PLA</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/check/errors.py"/><source>A load where the errors are measured, on top of the loads that are set in Analyse</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/check/errors.py"/><source>The direction of that force, from the x axis of the linkage's plane</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/check/errors.py"/><source>Towards</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/check/errors.py"/><source>How many times too wide the band is drawn in the 3D view</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/check/errors.py"/><source>Auto</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/check/errors.py"/><source>Magnify</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/check/errors.py"/><source>At</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/check/errors.py"/><source>Samples</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/check/errors.py"/><source>E, GPa</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/check/errors.py"/><source>Largest</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/check/errors.py"/><source>Click a line to move the linkage to where that error is largest, and to see its band</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/check/errors.py"/><source>The errors of the output against the input angle</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/check/errors.py"/><source>The largest error that each causes alone. Tighten the first ones first.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/check/errors.py"/><source>Source</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/check/errors.py"/><source>Effect</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/check/errors.py"/><source>Force, N</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/check/errors.py"/><source>Torque, N·mm</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/check/errors.py"/><source>{failed} of {count} random linkages jam or do not assemble</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/check/errors.py"/><source>Band in the 3D view: {error}, {factor} ×</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/check/errors.py"/><source>Input, °</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/check/errors.py"/><source>Error, {unit}</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/check/panel.py"/><source>Select a planar linkage to check.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/check/panel.py"/><source>Check this range of the input, and not the one that the task uses</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/check/panel.py"/><source>The first input angle</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/check/panel.py"/><source>The last input angle</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/check/panel.py"/><source>Report</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/check/panel.py"/><source>Errors</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/check/panel.py"/><source>Whether the linkage works and can be built</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/check/panel.py"/><source>Its structural, manufacturing and elastic errors</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/check/panel.py"/><source>The linkage has an error. This is its last good shape.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/check/report.py"/><source>Moves as intended</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/check/report.py"/><source>Reaches its targets</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/check/report.py"/><source>Dead points</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/check/report.py"/><source>Interference</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/check/report.py"/><source>Can be made</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/check/report.py"/><source>Value</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/check/report.py"/><source>Click a line to move the linkage there</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/check/report.py"/><source>{check}: passed</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/check/report.py"/><source>{check}: warning</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/check/report.py"/><source>{check}: failed</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/check/report.py"/><source>Remedy: {text}</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/controls.py"/><source>Could not save {}: {}</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/export/panel.py"/><source>Select a mechanism to export.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/export/panel.py"/><source>The plates, as DXF and SVG will hold them</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/export/panel.py"/><source>Saved {}.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/export/panel.py"/><source>The plates in mm, for a laser, a waterjet or a router</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/export/panel.py"/><source>The plates in mm, for a laser or a paper template</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/export/panel.py"/><source>The parts to be made, laid flat for a 3D printer</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/export/panel.py"/><source>The solids as they stand, for another CAD program</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/export/panel.py"/><source>The parts list, with lengths, levels and hardware</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/export/panel.py"/><source>Add the parts list to this document</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/export/panel.py"/><source>Spreadsheet</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/export/panel.py"/><source>A file for the Assembly workbench, which moves without KinSyn</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/export/panel.py"/><source>FreeCAD assembly…</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/export/panel.py"/><source>Plates</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/export/panel.py"/><source>Solids</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/export/panel.py"/><source>Parts list</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/export/panel.py"/><source>Joints</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/export/panel.py"/><source>{} parts list</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/export/panel.py"/><source>Added '{}' to the model tree.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/export/panel.py"/><source>A spatial mechanism has no plates, and is exported as solids.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/export/panel.py"/><source>{count} plates on a sheet of {width} × {height} {unit}</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/export/panel.py"/><source>One plate on a sheet of {width} × {height} {unit}</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/from_sketch/__init__.py"/><source>Draw the bars as lines in a sketch first, or open one of KinSyn &gt; Examples &gt; Sketches and chains.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/from_sketch/__init__.py"/><source>The sketch of '{label}' is gone. Change its dimensions in the property editor.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/from_sketch/mark_tool.py"/><source>Ground</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/from_sketch/mark_tool.py"/><source>Slider</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/from_sketch/mark_tool.py"/><source>Rigid</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/from_sketch/mark_tool.py"/><source>Tracer</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/from_sketch/mark_tool.py"/><source>Click the fixed pivots, or the bar that stands still.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/from_sketch/mark_tool.py"/><source>Click a joint that slides along a line.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/from_sketch/mark_tool.py"/><source>Click two bars to make them one link. Triangles are rigid already.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/from_sketch/mark_tool.py"/><source>Click the bar that is driven. It has to turn about a fixed pivot.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/from_sketch/mark_tool.py"/><source>Click the joint whose path you want to see.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/from_sketch/mark_tool.py"/><source>Click the bar, or the slider's joint, that does the work.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/from_sketch/mark_tool.py"/><source>Now click a bar to join to {name}.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/from_sketch/mark_tool.py"/><source>Now click a line that {name} slides along, or {name} again for a level track.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/from_sketch/panel.py"/><source>The sketch whose lines are the bars</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/from_sketch/panel.py"/><source>Forget your marks, and guess them from the sketch's constraints and construction.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/from_sketch/panel.py"/><source>Guess again</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/from_sketch/panel.py"/><source>Click a row to mark it, as you would in the 3D view.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/from_sketch/panel.py"/><source>Joint or line</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/from_sketch/panel.py"/><source>Role</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/from_sketch/panel.py"/><source>Move the linkage over the sketch, once it has a mobility of 1.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/from_sketch/panel.py"/><source>Show the motion</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/from_sketch/panel.py"/><source>Mobility: {count}</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/from_sketch/panel.py"/><source>{kind}. The input, {bar}, turns fully.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/from_sketch/panel.py"/><source>{kind}. The input, {bar}, swings through {angle:.0f}°.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/from_sketch/panel.py"/><source>These never move: {bars}.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/from_sketch/panel.py"/><source>Gruebler's count is {count}, but some links only repeat what others hold.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/from_sketch/panel.py"/><source>OK replaces the dimensions that you set with those of the sketch.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/from_sketch/panel.py"/><source>Slides along {track}</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/from_sketch/panel.py"/><source>Track of {joint}</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/from_sketch/panel.py"/><source>Rigid with {bars}</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/improve.py"/><source>There is no better design to apply yet.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/improve.py"/><source>Raises the worst transmission angle of '{label}', keeping close to its target.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/improve.py"/><source>Raises the worst transmission angle of '{label}', keeping close to its motion.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/improve.py"/><source>The greatest error to allow. Unticked, it is a little above the present one.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/improve.py"/><source>Max. error</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/improve.py"/><source>Before</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/improve.py"/><source>After</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/improve.py"/><source>Show this one in the 3D view. OK always applies the improved one.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/improve.py"/><source>RMS error</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/improve.py"/><source>After OK the linkage no longer follows its sketch.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/improve.py"/><source>Result</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/link_body.py"/><source>Select a link of a linkage first, in the 3D view or in the tree.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/link_body.py"/><source>'{}' is the active body. Add features to it in the Part Design workbench.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/parts.py"/><source>Select a planar linkage to size its parts.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/parts.py"/><source>How much wider a hole is than its pin</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/parts.py"/><source>Plate width</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/parts.py"/><source>The width of a link</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/parts.py"/><source>Plate thickness</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/parts.py"/><source>That of every plate</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/parts.py"/><source>Level gap</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/parts.py"/><source>The room for spacers, heads and nuts</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/parts.py"/><source>Pin diameter</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/parts.py"/><source>That of every pin or screw</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/parts.py"/><source>Hole clearance</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/parts.py"/><source>Tracer hole</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/parts.py"/><source>Its diameter; 0 for none</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/parts.py"/><source>Try sizes of parts</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/parts.py"/><source>Size parts</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/parts.py"/><source>How the parts are made. It resets the sizes.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/parts.py"/><source>A hub on the input's pivot, or a handle at its end</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/parts.py"/><source>In proportion</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/parts.py"/><source>3D printing</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/parts.py"/><source>Laser-cut sheet</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/parts.py"/><source>Hub</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/parts.py"/><source>Handle</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/parts.py"/><source>{} screws</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/parts.py"/><source>Let the sizes in bold, which you have set, follow the preset again</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/parts.py"/><source>Reset</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/parts.py"/><source>Preset</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/parts.py"/><source>Drive</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/parts.py"/><source>What has to be made or bought</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/parts.py"/><source>Part</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/parts.py"/><source>Qty</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/parts.py"/><source>Level or size</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/parts.py"/><source>The plates lie on {} levels.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/parts.py"/><source>level {}</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/inputs.py"/><source>A tolerance both ways, in mm or degrees</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/inputs.py"/><source>Give every parameter this tolerance</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/inputs.py"/><source>Set all</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/inputs.py"/><source>Also grow the tolerances as far as the function allows</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/inputs.py"/><source>Widen</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/inputs.py"/><source>So many random points and corners check the first and the final ranges</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/inputs.py"/><source>Take rows of a name and a tolerance, or lower and upper, from the clipboard</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/inputs.py"/><source>Read rows of a name and a tolerance, or lower and upper, from a file or spreadsheet</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/panel.py"/><source>Click Revise to find the failure, and to mend it.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/panel.py"/><source>The revision is still running. Wait for it, or click Stop.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/panel.py"/><source>No ranges work, so there is nothing to apply.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/panel.py"/><source>Run the parts with values that fail, up to where they do</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/panel.py"/><source>Show the failing case</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/panel.py"/><source>The parts, and how they move</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/panel.py"/><source>What varies, and the checks</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/panel.py"/><source>Space</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/panel.py"/><source>Where two parts are free, and where blocked</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/panel.py"/><source>The ranges before and after</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/panel.py"/><source>Fill in a ready-made system. Click again for the next one.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/panel.py"/><source>Revise</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/panel.py"/><source>Look for failures inside the ranges, and mend the ranges</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/panel.py"/><source>Nominal</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/panel.py"/><source>Failing case</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/panel.py"/><source>Click Revise to look for failures inside the tolerances, and to mend them.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/panel.py"/><source>Revising</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/panel.py"/><source>Failures: {before} → {after}</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/panel.py"/><source>Applied to '{label}'.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/panel.py"/><source>Goes to</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/parts_page.py"/><source>Tick the sketches that draw the parts. Click one to say how it moves.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/parts_page.py"/><source>How this part moves</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/parts_page.py"/><source>What it turns about or slides along, in its own sketch</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/parts_page.py"/><source>A spring or a weight. Without one, the part stays where it was left.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/parts_page.py"/><source>Where it begins, in degrees or mm from where it is drawn</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/parts_page.py"/><source>Its least and greatest position, such as -5; 20</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/parts_page.py"/><source>none</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/parts_page.py"/><source>Outlines touch only those on their own level. 0; 1 puts this one on two.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/parts_page.py"/><source>The part that a motor or a hand moves</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/parts_page.py"/><source>The positions that the driver goes to in turn, such as 90; 0</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/parts_page.py"/><source>one turn</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/parts_page.py"/><source>Axis</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/parts_page.py"/><source>Start</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/parts_page.py"/><source>Stops</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/parts_page.py"/><source>Level</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/parts_page.py"/><source>Driver</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/parts_page.py"/><source>“Goes to”</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/parts_page.py"/><source>“Stops”</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/parts_page.py"/><source>“Level”</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/parts_page.py"/><source>Tick the sketches of two parts or more, drawn as closed outlines, or try an example.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/parts_page.py"/><source>Turns</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/parts_page.py"/><source>Is fixed</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/parts_page.py"/><source>Belongs to {part}</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/parts_page.py"/><source>Counter-clockwise</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/parts_page.py"/><source>Forwards</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/parts_page.py"/><source>Backwards</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/parts_page.py"/><source>As in the task</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/parts_page.py"/><source>To the right</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/parts_page.py"/><source>Upwards</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/parts_page.py"/><source>Along {edge}</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/parts_page.py"/><source>The sketch's origin</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/parts_page.py"/><source>The centre of {edge}</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/space_chart.py"/><source>Every position of the two parts. Drag to place them, turn the wheel to zoom, drag with the right button to pan, and double-click to see it all.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/space_chart.py"/><source>free</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/space_chart.py"/><source>blocked</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/space_chart.py"/><source>contact</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/space_chart.py"/><source>zone</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/space_chart.py"/><source>motion</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/space_chart.py"/><source>jam</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/space_page.py"/><source>The values that are shown</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/space_page.py"/><source>The two parts whose space is shown</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/space_page.py"/><source>Drag to move the driver through its travel</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/space_page.py"/><source>Zoom in on the cursor</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/space_page.py"/><source>Zoom out</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/space_page.py"/><source>Show the whole space</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/space_page.py"/><source>Where the cursor is</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/space_page.py"/><source>jammed</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/tables.py"/><source>a number</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/tables.py"/><source>numbers with ; between them</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/tables.py"/><source>{where} is {text}. Type {wanted}.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/tables.py"/><source>Parameter</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/tables.py"/><source>A named constraint, a cell, or a name in the task</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/tables.py"/><source>In mm or degrees</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/tables.py"/><source>How far it may fall below its nominal value</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/tables.py"/><source>How far it may rise above its nominal value</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/tables.py"/><source>Lock</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/tables.py"/><source>Leave this range as it is</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/tables.py"/><source>Each parameter, with its tolerances</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/tables.py"/><source>There are no parameters yet. Choose the parts first.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/tables.py"/><source>A parameter's name</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/tables.py"/><source>The sketches keep their own nominal values of {names}.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/tables.py"/><source>Tolerances were read for {count} of {all} parameters.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/tables.py"/><source>May deviate</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/tables.py"/><source>A driven part</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/tables.py"/><source>How far it may fall short of its nominal motion, in mm or degrees</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/tables.py"/><source>How far it may pass its nominal motion, in mm or degrees</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/tables.py"/><source>Only at</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/tables.py"/><source>Positions of the driver, such as 90; 270</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/tables.py"/><source>Limit how far a part may leave its nominal motion. An empty row checks nothing.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/tables.py"/><source>The revised range. Tolerances that stay are not repeated.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/tables.py"/><source>Those that change come first</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/tables.py"/><source>The first range</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/tables.py"/><source>Each range before and after. A sign marks a value that left its first interval.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/tables.py"/><source>same</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/tools/robust/tables.py"/><source>{name} left its first interval. Check what else needs it.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/view3d/preview.py"/><source>The dashed curve lies beyond the dead positions.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/view3d/preview.py"/><source>The blue curve is the other circuit.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/views.py"/><source>Edit marks</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/views.py"/><source>Edit synthesis</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/views.py"/><source>'{}' is part of '{}'. Hide it, or delete the whole linkage.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/widgets/basic.py"/><source>KinSyn met a fault of its own, and changed nothing: {fault}</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/widgets/chart.py"/><source>Charts need matplotlib, which this FreeCAD's Python does not have.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/widgets/formula_edit.py"/><source>The range of x has {text} for an end. Give a number, such as 2.5 or pi/2.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/widgets/number_table.py"/><source>Type in the last row to add one. Ctrl+V pastes a table, and Delete removes rows.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/widgets/number_table.py"/><source>Row {row} has no {column} yet. Fill it in, or delete the row.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/widgets/number_table.py"/><source>Row {row}, {column}: {cell} is not a number.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/widgets/number_table.py"/><source>Insert a row above</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/widgets/number_table.py"/><source>Delete rows</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/widgets/number_table.py"/><source>Copy rows</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/widgets/table_source.py"/><source>The first rows, as they are written</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/widgets/table_source.py"/><source>The workbook's sheet</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/widgets/table_source.py"/><source>Decimal</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/widgets/table_source.py"/><source>The decimal mark of numbers such as 1,234</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/widgets/table_source.py"/><source>The unit of lengths that have none</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/widgets/table_source.py"/><source>Lengths</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/widgets/table_source.py"/><source>The unit of angles that have none</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/widgets/table_source.py"/><source>Angles</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/widgets/table_source.py"/><source>Use</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/widgets/table_source.py"/><source>Read the table with these choices.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/widgets/table_source.py"/><source>Hide</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/widgets/table_source.py"/><source>Close this preview.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/widgets/table_source.py"/><source>A file…</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/widgets/table_source.py"/><source>Spreadsheet '{name}'</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/widgets/table_source.py"/><source>Tables</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/widgets/table_source.py"/><source>All files</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/widgets/table_source.py"/><source>Load a table</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/widgets/table_source.py"/><source>Clipboard</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/widgets/table_source.py"/><source>Or choose in the preview, and click Use.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/widgets/table_source.py"/><source>What this column holds. A dash leaves it out.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/widgets/table_source.py"/><source>{name} was read like this.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/widgets/table_source.py"/><source>Say how to read {name}.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/widgets/table_source.py"/><source>Choose {name} above its column.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/wizard.py"/><source>What should the mechanism do?</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/wizard.py"/><source>Help me choose the mechanism: compare linkages and cams on my path, poses or law</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/wizard.py"/><source>Tick this first. The next page shows the families side by side.</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/workbench.py"/><source>Design a linkage from the motion that you want</source><translation type="unfinished"/></message>
<message><location filename="../../kinsyn_wb/gui/workbench.py"/><source>Examples</source><translation type="unfinished"/></message>
</context>
</TS>
