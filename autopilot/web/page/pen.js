// A canvas in CSS pixels and the theme's colours.

const FONT = 'system-ui, Roboto, "Helvetica Neue", Arial, sans-serif';

export class Pen {
  /** Clears the canvas. */
  constructor(canvas) {
    const [width, height, ratio] = [canvas.clientWidth, canvas.clientHeight, Math.min(devicePixelRatio, 2.5)];
    Object.assign(canvas, { width: Math.round(width * ratio), height: Math.round(height * ratio) });
    Object.assign(this, { width, height, theme: getComputedStyle(canvas), context: canvas.getContext("2d") });
    this.context.scale(ratio, ratio);
    this.context.lineJoin = this.context.lineCap = "round";
  }

  colour(name) {
    return this.theme.getPropertyValue(`--${name}`);
  }

  stroke(path, colour, width, { alpha = 1, dash = [] } = {}) {
    Object.assign(this.context, { strokeStyle: this.colour(colour), lineWidth: width, globalAlpha: alpha });
    this.context.setLineDash(dash);
    this.context.stroke(path);
  }

  fill(path, colour, alpha = 1, rule = "nonzero") {
    Object.assign(this.context, { fillStyle: this.colour(colour), globalAlpha: alpha });
    this.context.fill(path, rule);
  }

  /** With a halo, so that it reads over anything. */
  text(words, [x, y], colour, { size = 13, weight = 600, align = "center", angle = 0, halo = "sea" } = {}) {
    const { context } = this;
    context.save();
    context.translate(x, y);
    context.rotate(angle);
    context.setLineDash([]);
    Object.assign(context, { font: `${weight} ${size}px ${FONT}`, textAlign: align, textBaseline: "middle", globalAlpha: 1 });
    Object.assign(context, { strokeStyle: this.colour(halo), lineWidth: 4, fillStyle: this.colour(colour) });
    context.strokeText(words, 0, 0);
    context.fillText(words, 0, 0);
    context.restore();
  }

  within(path, draw, rule = "nonzero") {
    this.context.save();
    this.context.clip(path, rule);
    draw();
    this.context.restore();
  }

  holds([x, y], margin = 0) {
    return x > margin && x < this.width - margin && y > margin && y < this.height - margin;
  }
}

export function line(points, path = new Path2D()) {
  points.forEach((point, at) => (at ? path.lineTo(...point) : path.moveTo(...point)));
  return path;
}

export function circle([x, y], radius) {
  const path = new Path2D();
  path.arc(x, y, radius, 0, 2 * Math.PI);
  return path;
}

/** A shape that is drawn pointing up, turned to a bearing and moved to a place. */
export function placed(shape, [x, y], degrees, scale = 1) {
  const path = new Path2D();
  path.addPath(shape, new DOMMatrix().translate(x, y).rotate(degrees).scale(scale));
  return path;
}
