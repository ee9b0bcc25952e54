"""The tolerances and limits of measuring and planning, each with its unit and its reason.

None is a length: all are shares of a part's own size, so a product plans alike at any scale.
"""

from math import cos, radians

# --- Meshes

#: Share of a mesh's diagonal. Faces this close along a line are one face drawn twice.
COINCIDENT = 1e-5
#: Lines cast through a patch of an unsound mesh, to see which of its sides is outside.
LINES_PER_PATCH = 16

# --- A part's own axes

#: Points at which a surface's normals are sampled; enough to see a face of 1% of the area.
NORMAL_SAMPLES = 500
#: Cosine. Facets this parallel lie in one plane; single precision keeps them well within it.
COPLANAR = cos(radians(0.2))
#: Cosine. A part's axes this close are one, as an axis fitted to facets is no truer.
SAME_OWN_AXIS = cos(radians(1.5))
#: Cosine. A facet this square to an axis slides along it, as the wall of a bore does.
SLIDING = 0.01
#: Shares of the surface. A smaller plane or round wall is a detail, and gives only a spare axis.
LEAST_PLANE, LEAST_WALL = 0.04, 0.1
#: Share of the surface. No one plane counts for more towards a round wall, or a box would be round.
MOST_OF_A_FACET = 0.03
#: Share of the normals' spread. Principal axes that differ by less are a ball's, and mean nothing.
LEAST_ANISOTROPY = 0.05
#: Share of the normals' spread across an axis. Within it a part is round, as a nut is.
ROUNDNESS = 0.08

# --- The assembly's axes

#: Sines. Axes this close are the same; and this close, they are first tried as the same.
SAME_AXIS, NEAR_AXIS = 2e-4, 1e-2
#: Factor. Where two frames fit about equally, the file's is the one that its author thinks in.
FILE_AXIS_BONUS = 1.5
#: Factor. Each of a part's axes counts for this much of the one before it, to break ties.
LESSER_AXIS = 0.9

# --- Contacts and collisions

#: Shares of the larger part's diagonal and of the smaller's. The greater is the *clearance*: how
#: far two parts may sink into each other, because the facets of coaxial cylinders cross.
CLEARANCE_OF_LARGER, CLEARANCE_OF_SMALLER = 0.0005, 0.002
#: Share of a pair's own clearance. A user's clearance is no less, or rounding would collide.
LEAST_CLEARANCE = 0.05
#: Clearances. Parts this close touch.
TOUCH = 4
#: Factor on the overlap at rest, which is sampled and so falls short. A free move goes no deeper.
LEEWAY = 1.15
#: Share of a screw's radius. Where its shank is excused, its head may rub this deep and no more.
SUNK_HEAD = 0.3
#: Cosine. A move this close to a part's own axis slides along it.
ALONG = cos(radians(5))
#: Share of the clearance. Narrower patches are not probed; this is well above single precision.
GRAIN = 0.02
#: Allowances. Faces that only graze each other may have passed this far at rest.
BEHIND = 4
#: Pairs measured in search of a loose part's nearest neighbour, as boxes only hint at it.
NEAREST_TRIED = 8

# --- Threads

#: Share of its radius that a thread rises in a turn, at least. That of a lens filter is 0.03.
LEAST_LEAD = 0.02
#: Share of the usual rise. Within it a flank is part of the helix, as facets make it uneven.
EVEN_RISE = 0.45
#: Share of its outer radius that a thread is deep, at most. That of a wood screw is 0.4.
DEEPEST_THREAD = 0.48
#: Share of the radius by which a thread is taken to be deeper than found, for its facets' sake.
THREAD_MARGIN = 0.015

# --- Room for tools

#: Widths of a key. How far its bend stands above the screw, and the length of its long arm. These
#: are the proportions of the larger keys of ISO 2936; small keys are longer for their width.
KEY_STEM, KEY_ARM = 4.5, 12
#: Widths across flats. A thin socket's outer radius, and its ratchet's height above the nut.
SOCKET_RADIUS, SOCKET_HEIGHT = 0.68, 1.5
#: Widths across flats. The length of a short spanner, or of a ratchet or an extension.
SPANNER_HANDLE = 6
#: Places for one tool that are kept, of those where different parts are in its way.
MOST_TOOL_PLACES = 4

# --- Moves of several legs

#: Share of the moving parts' diagonal, and clearances. A leg shorter than either is only play.
LEAST_LEG, PLAY = 0.01, 3
#: Shares of the moving parts' own length. A leg is tried at these; the fourth just clears a hole.
LEGS_OF_LENGTH = (0.15, 0.35, 0.65, 1.05, 1.5, 2.0)
#: Shares of the travel to the first obstacle. A leg is also tried at these.
LEGS_OF_TRAVEL = (0.25, 0.5, 0.75)
#: Factor. Of two such lengths that differ by less, only the first is tried.
ALIKE_LEGS = 1.2
#: Searches for paths, for each part and at the least. A deep interlock would ask for thousands.
PATH_SEARCHES, LEAST_PATH_SEARCHES = 2, 100
#: Legs tried in one search for a part's paths. A group's parts share them, down to the second.
LEGS_TRIED, LEGS_TRIED_FOR_GROUP = 600, 100
#: Cosine. A leg turns from the one before it by more than this, or it gains little.
LEAST_BEND = cos(radians(40))
#: Axes tried for a leg after the first, and paths kept for one item.
MOST_LEG_AXES, MOST_PATHS = 7, 4

# --- Recognising fasteners

#: Share of the surface's spread across an axis. A part more oval than this is no turned fastener.
MOST_OVALITY = 0.12
#: Shank radii. A head's radius lies between these; a thumb screw's is the widest.
HEAD_WIDTHS = (1.2, 4.2)
#: Shank radii. A hole narrower than the first is drawn at the drill's size, so it is tapped; one
#: up to the second fits; and the last hole on a screw may be tapped though drawn as the third.
SUNK_BORE, TIGHT_BORE, TAPPED_BORE = 0.95, 1.025, 1.15

# --- Recognising bought-in units

#: Share of a unit's diagonal. The boxes of its parts come this close to each other.
UNIT_GAP = 0.02
#: Share of its case's box. A motor is drawn at least this solid; a fitter's work is airier.
MOTOR_FILL = 0.55
#: Share of the product's diagonal. A component this large may be a fitter's work in one file.
LARGE_COMPONENT = 0.3

# --- Planning

#: Share of a fastener's width. It holds what comes this close, as the wall of a loose hole does.
HOLDING = 0.12
#: Cosine. A move this square to a fastener's axis is one out of a slot; any other is askew.
ACROSS = cos(radians(80))
#: Share of a locked fastener's diagonal. Its two ways are compared up to this depth.
LOCK_DEPTH = 0.1
#: Spare axes tried for a stuck item, and common ones for a group. Each costs a survey.
MOST_AXES = 24
#: Factor. Pushes within it of the shallowest count as equal, and the one that frees most is taken.
ALIKE_DEPTH = 1.5
#: Factor on the deepest push. A second attempt may go that deep at once, and spare the others.
GRANTED_DEPTH = 1.05
#: Share of the smallest part's diagonal. The search for a push doubles its depth from here.
FIRST_PUSH = 0.01
#: Groups that are planned in full to see whether pushing one is worth it.
GROUPS_TRIED = 3
#: Factor. Sizes within it are equal, as those of a part and its mirror image are.
SAME_SIZE = 1.001
#: The largest items that are tried as the base.
BASES_TRIED = 5
#: Share of the largest item's size. A base this small is worth it, if it spares a sub-assembly.
SMALLER_BASE = 0.5
#: Items planned on trial. Each base or group that is tried has others within, so they are counted.
PATIENCE = 2000
#: Greedy orders tried, each of which learns from the parts that the last left floating.
ORDERS_TRIED = 12
#: What a greedy order pays to put a fastener before a part that it touches, to take one in
#: sideways, to go against a lesser preference, and to ignore what an earlier order taught.
PRICE_OF_RULE, PRICE_OF_SIDEWAYS, PRICE_OF_PREFERENCE, PRICE_OF_LESSON = 100, 30, 3, 1

# --- Staying

#: A face bears on another this near: a share of the smaller part's width, as in a clearance hole.
#: But no more than a share of the thicker one's thickness, or of the whole product's diagonal.
BEARING_OF_WIDTH, BEARING_OF_THICKNESS, BEARING_OF_PRODUCT = 0.07, 0.25, 0.01
#: Shares of its diagonal. A part that is drawn with a gap all round bears on its nearest neighbour
#: up to this far away, and so do several that touch.
GAP_AROUND_PART, GAP_AROUND_GROUP = 0.5, 0.05
#: Share of the smaller's diagonal. Groups whose boxes are further apart are separate products.
PRODUCTS_APART = 0.03
#: Share of its parts. A drawn sub-assembly with so many bonded is glued or welded work throughout.
GLUED_WORK = 1 / 3
#: Points tried on each part of a pair; and again, if they find too few to outline what touches.
CONTACT_SAMPLES, CLOSER_SAMPLES, FEW_FOUND = 750, 6000, 60
#: Cosine. Faces this nearly opposite bear on each other, though coarse facets are out of step.
OPPOSITE = cos(radians(25))
#: Points. With fewer on opposite faces, two parts meet at corners or edges, which then bear too.
FEW_OPPOSITE = 20
#: Cosine. A contact is made square to a part's axis if either of its faces is this nearly so.
SQUARE = 0.02
#: Share of a unit force, with its moment over the patch. A contact that adds less is dropped.
SPANNED = 0.02
#: Contacts kept between two steps: enough for both ends of a bore, and a shoulder.
MOST_CONTACTS = 24
#: Share of the smaller part's girth. A fit is exact within it, and an interference beyond it.
EXACT_FIT = 0.004
#: Degrees. The normals of a fit that goes all round leave no wider gap; nor those of a round one.
ALL_ROUND, ROUND_FIT = 125, 50
#: Share of a fit's width. One that is shorter is a face drawn slightly sunk in, and grips nothing.
LEAST_GRIP = 0.04
#: Share of a captive piece's diagonal. It may drop this far onto a stop, and need not be held.
MOST_PLAY = 0.25
#: Times that stops are sought, each for what would rest on the pieces that the last one stopped.
STOP_ROUNDS = 4
#: Cosine. A contact that is turned this far against a move blocks it.
BLOCKING = 0.25
#: Share of an open mesh's girth. It weighs no less than a shell of this thickness.
THINNEST_SHELL = 0.005
#: Share of the work's diagonal. It stands on what is this near its lowest point, such as screws.
FOOTING = 0.02
#: Tangent. Work that a smaller tilt would topple does not stand.
LEAST_TILT = 0.1

# --- Planning for a workbench

#: Cosine. A move this close to straight down comes from above; to straight up, from below.
UPRIGHT = cos(radians(40))
#: Shares of the largest item's size and of the heaviest's mass. A slighter item is no base, as
#: nobody would hang the whole product on it.
LEAST_BASE, LIGHTEST_BASE = 0.25, 0.1
#: Length in widths. A longer part is a wire or a lead, on which nothing can be built.
WIRE = 50
#: Items that the search may start from. Each more thins out its beam.
MOST_BASES = 8
#: Further bases that are hubs, and their least share of the best one's merit, which is the parts
#: that it touches times the root of its mass. Building on a hub leaves little to hold.
MOST_HUBS, LEAST_HUB = 3, 0.5
#: Places tried for a joint's tools, as each is a further mode of the step.
MOST_ROOMS = 3
#: Share of its items. Where no more of a file's sub-assembly holds together, it is a mere folder.
LEAST_OF_FOLDER = 0.5
#: Share of its width. A round part that is thinner, and has to be forced, is a ring.
FLAT_RING = 0.3
#: Share of a part's diagonal. If it is forced no deeper, it is taken for a snap fit.
SNAP_DEPTH = 0.1
#: Held items that get further ways in, and the ways tried for each, at a survey each.
MOST_WIDENED, WIDENED_WAYS = 40, 12
#: Items planned on trial, over all the bases and sub-assemblies that are compared by their cost.
TRIAL_ITEMS = 2000
#: Items. A trial of so many counts twice over, as its work grows faster than its size.
DOUBLE_TRIAL = 100
#: The beam's counted work for each item: to compare schemes, and to settle a sub-assembly's plan.
TRIAL_WORK, FINAL_WORK = 1_000_000, 10_000_000
#: So few items get this much work at the least. The beam then mostly proves their plan by itself.
PROVABLE_ITEMS, PROOF_WORK = 16, 300_000_000
