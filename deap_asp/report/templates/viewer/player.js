// Where the plan stands. Step 0 is the whole product; `share` runs from 0 to 1 within a step.

class Player {
  // The shares of a step for which its parts wait, before they move and after.
  static BEFORE = 0.15;
  static AFTER = 0.2;

  constructor(scene, onStep) {
    this.steps = [scene.whole, ...scene.steps];
    this.last = scene.steps.length;
    this.reverse = scene.reverse;
    this.onStep = onStep;
    this.index = 0;
    this.share = 1;
    this.state = "resting"; // Or "stepping" to the end of this step, or "playing" on to the last.
  }

  get step() {
    return this.steps[this.index];
  }

  go(index, share, state) {
    const before = this.step;
    this.index = clamp(index, 0, this.last);
    [this.share, this.state] = this.index ? [share, state] : [1, "resting"];
    this.onStep(before);
  }

  show(index) {
    this.go(index, 0, "stepping");
  }

  seek(position) {
    this.go(Math.ceil(position), position - Math.ceil(position) + 1, "resting");
  }

  toggle() {
    if (this.state === "playing") this.state = "resting";
    else if (this.share < 1) this.state = "playing";
    else this.go((this.index % this.last) + 1, 0, "playing");
  }

  advance(seconds) {
    if (this.state === "resting") return;
    this.share = Math.min(1, this.share + seconds / (1.6 * Math.sqrt(this.step.travels.length)));
    if (this.share < 1) return;
    if (this.state === "playing" && this.index < this.last) this.go(this.index + 1, 0, "playing");
    else this.state = "resting";
  }

  // A step's parts move one at a time, in the plan's order.
  get pose() {
    const { travels, around, inTheWay } = this.step;
    const made = ((this.share - Player.BEFORE) / (1 - Player.BEFORE - Player.AFTER)) * travels.length;
    const solids = around.map((index) => ({ index, role: inTheWay.includes(index) && "inTheWay" }));
    const ghosts = [];
    travels.forEach(({ parts, offset }, order) => {
      const gone = eased(clamp(made - order, 0, 1));
      const away = this.reverse ? gone : 1 - gone;
      for (const index of parts) {
        solids.push({ index, role: "inHand", offset: offset.map((length) => length * away) });
        if (around.length) ghosts.push({ index, role: "inHand" });
      }
    });
    return { solids, ghosts };
  }
}
