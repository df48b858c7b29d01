// Turned rectangles in the window: { x, y, cos, sin, halfWidth, halfHeight }, with y downward and the angle
// counterclockwise.

// In pixels: the side of a cell of the grid that finds neighbors.
const CELL = 48;
// Names in a row may touch, so it takes this part of their rectangles to count as meeting.
const CORE = 0.9;

/** Half the width and height of the level box round a rectangle. */
export function reachOf({ cos, sin, halfWidth, halfHeight }) {
  const [along, across] = [Math.abs(cos), Math.abs(sin)];
  return [along * halfWidth + across * halfHeight, across * halfWidth + along * halfHeight];
}

export function holds(rectangle, x, y) {
  return !separates(rectangle, { x, y, cos: 1, sin: 0, halfWidth: 0, halfHeight: 0 }, 1);
}

/** The rectangles that have been given room in a window. */
export class Crowd {
  constructor(width, height) {
    Object.assign(this, { width, height, columns: Math.ceil(width / CELL), rows: Math.ceil(height / CELL) });
    this.cells = Array.from({ length: this.columns * this.rows }, () => []);
  }

  /** Whether any of a rectangle may show, or with `wholly`, all of it. */
  shows(rectangle, wholly = false) {
    const [across, down] = reachOf(rectangle).map((reach) => (wholly ? -reach : reach));
    const { x, y } = rectangle;
    return x >= -across && x <= this.width + across && y >= -down && y <= this.height + down;
  }

  hasRoomFor(own) {
    const meets = (other) => !separates(own, other, CORE) && !separates(other, own, CORE);
    return !this.someCell(own, (cell) => cell.some(meets));
  }

  add(rectangle) {
    this.someCell(rectangle, (cell) => {
      cell.push(rectangle);
      return false;
    });
  }

  someCell(rectangle, test) {
    const [across, down] = reachOf(rectangle);
    const cellOf = (pixel, count) => Math.min(Math.max(Math.floor(pixel / CELL), 0), count - 1);
    const [left, right] = [
      cellOf(rectangle.x - across, this.columns),
      cellOf(rectangle.x + across, this.columns),
    ];
    for (
      let row = cellOf(rectangle.y - down, this.rows);
      row <= cellOf(rectangle.y + down, this.rows);
      row++
    ) {
      for (let column = left; column <= right; column++) {
        if (test(this.cells[row * this.columns + column])) return true;
      }
    }
    return false;
  }
}

/** Whether the direction of one of `own`'s sides separates the two, when their heights are this `part`. */
function separates(own, other, part) {
  const x = other.x - own.x;
  const y = own.y - other.y;
  const alike = Math.abs(own.cos * other.cos + own.sin * other.sin);
  const unlike = Math.abs(own.cos * other.sin - own.sin * other.cos);
  const [width, height] = [other.halfWidth, part * other.halfHeight];
  return (
    Math.abs(x * own.cos + y * own.sin) > own.halfWidth + alike * width + unlike * height ||
    Math.abs(y * own.cos - x * own.sin) > part * own.halfHeight + unlike * width + alike * height
  );
}
