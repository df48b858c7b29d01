"""Seeded random planar drawings on small grids, where collinear and axis-parallel edges are the rule."""

from treemorph.core.drawing import Drawing


def drawing_of(parents, positions):
    """A drawing rooted at vertex 0, in which vertex i + 1 hangs from parents[i]."""
    edges = [(parent, child) for child, parent in enumerate(parents, 1)]
    return Drawing(
        ids=tuple(f"v{index}" for index in range(len(positions))), edges=edges, positions=positions
    )


def random_drawing(rng, vertices, side):
    """A planar drawing of a random tree on a `side` x `side` grid, with fewer vertices if it fills up."""
    cells = _cells(side)
    rng.shuffle(cells)
    points, parents = [cells.pop()], []
    # Leaning towards old, new or any vertices gives fans, long paths and bushes.
    lean = rng.choice([-1, 0, 0, 1])
    for cell in cells:
        if len(points) == vertices:
            break
        choices = sorted(range(len(points)), key=lambda vertex: lean * vertex + 3 * rng.random())
        parent = next((vertex for vertex in choices if _fits(points, parents, vertex, cell)), None)
        if parent is not None:
            points.append(cell)
            parents.append(parent)
    return drawing_of(parents, points)


def redrawn(rng, drawing, side):
    """Another planar drawing of a tree from `random_drawing`, on a grid that grows if it has to."""
    parents = drawing.parents[1:].tolist()
    while True:
        cells = _cells(side)
        points = [rng.choice(cells)]
        for parent in parents:
            rng.shuffle(cells)
            cell = next((cell for cell in cells if _fits(points, parents, parent, cell)), None)
            if cell is None:
                break
            points.append(cell)
        else:
            return Drawing.of(drawing, points)
        side += 1


def random_pair(rng, vertices, side):
    """Two unrelated planar grid drawings of one random tree, rooted anywhere. `rng` is a random.Random."""
    source = random_drawing(rng, vertices, side)
    target = redrawn(rng, source, side)
    root = rng.choice([0, rng.randrange(len(source))])
    return source.rooted_at(root), target.rooted_at(root)


def tiny_pair(rng):
    """A pair of up to 14 vertices, on a grid of 2 x 2 to 6 x 6."""
    return random_pair(rng, rng.randint(2, 14), rng.randint(2, 6))


def _cells(side):
    return [(x, y) for x in range(side) for y in range(side)]


def _fits(points, parents, parent, cell):
    """Whether an edge from vertex `parent` to `cell` leaves the drawing planar."""
    start = points[parent]
    if any(_on_segment(point, start, cell) for point in points if point != start) or cell == start:
        return False
    for child in range(1, len(points)):
        a, b = points[parents[child - 1]], points[child]
        if _on_segment(cell, a, b):
            return False
        if _turn(a, b, start) * _turn(a, b, cell) < 0 and _turn(start, cell, a) * _turn(start, cell, b) < 0:
            return False
    return True


def _turn(a, b, c):
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])


def _on_segment(point, a, b):
    return _turn(a, b, point) == 0 and min(a, b) <= point <= max(a, b)
