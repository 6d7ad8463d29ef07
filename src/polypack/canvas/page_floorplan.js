// A floorplan: the nets of the block under the pointer, and names that follow the zoom.
const MOST_NETS_NAMED = 6, MOST_LABELS = 600, LETTER = 0.62, SMALLEST_FONT = 7, LARGEST_FONT = 15;
let wires = null, blocks = [], boxes = null, highlight, closeLabels;

function added(parent, tag, attributes = {}) {
  const element = parent.appendChild(document.createElementNS(drawing.namespaceURI, tag));
  Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, value));
  return element;
}

function showWires(shown) {
  const labels = frame.querySelector(".labels");
  wires = labels && shown;
  if (!wires) return;
  blocks = [...frame.querySelector(".blocks").children];
  if (blocks.length > MOST_LABELS) labels.replaceChildren(); // too small to read, and slow to redraw
  boxes = null;
  highlight = labels.parentNode.insertBefore(added(labels, "path", { id: "highlight" }), labels);
  closeLabels = added(labels.parentNode, "g", { id: "close" });
}

function pointAt(target) {
  const block = blocks.indexOf(target), nets = (wires?.ofBlocks[block] ?? []).map((number) => wires.nets[number]);
  const count = wires?.counts?.[block] ?? nets.length; // a design lists only a sample
  const names = nets.slice(0, MOST_NETS_NAMED).map(([name]) => name).join(", ");
  const more = count > Math.min(nets.length, MOST_NETS_NAMED) ? ", ..." : "";
  byId("nets").textContent = count ? `${count} net${count > 1 ? "s" : ""}: ${names}${more}` : "";
  if (wires) highlight.setAttribute("d", nets.map(([, star]) => star).join(""));
}

// From its path, since getBBox would lay the whole picture out.
function boxOf(block) {
  const numbers = block.getAttribute("d").match(/[\d.]+/g).map(Number);
  const xs = numbers.filter((_, n) => n % 2 === 0), ys = numbers.filter((_, n) => n % 2 === 1);
  const x = Math.min(...xs), y = Math.min(...ys);
  return { x, y, width: Math.max(...xs) - x, height: Math.max(...ys) - y };
}

function labelWhatIsClose() {
  const isClose = drawn.width < whole.width || blocks.length > MOST_LABELS;
  frame.querySelector(".labels").style.display = isClose ? "none" : "";
  closeLabels.replaceChildren();
  if (!isClose) return;
  boxes ??= blocks.map(boxOf);
  const pixel = drawn.width / frame.clientWidth, margin = whole.width / 50;
  boxes.forEach(({ x, y, width, height }, number) => {
    const isBeside = x > drawn.x + drawn.width || x + width + margin < drawn.x;
    const isAboveOrBelow = y > drawn.y + drawn.height || y + height + margin < drawn.y;
    if (isBeside || isAboveOrBelow || closeLabels.childElementCount >= MOST_LABELS) return;
    const name = blocks[number].textContent, isUpright = height > 1.5 * width;
    const [along, across] = isUpright ? [height, width] : [width, height];
    const size = Math.min(LARGEST_FONT, 0.9 * along / pixel / (LETTER * name.length), 0.7 * across / pixel);
    if (size < SMALLEST_FONT) return;
    const transform = `translate(${x + width / 2} ${y + height / 2}) rotate(${isUpright ? -90 : 0}) scale(${pixel})`;
    const label = added(closeLabels, "g", { transform }), length = LETTER * size * name.length;
    const fill = blocks[number].getAttribute("fill");
    added(label, "rect", { x: -length / 2, y: -0.6 * size, width: length, height: 1.2 * size, fill });
    added(label, "text", { y: 0.35 * size, "font-size": size }).textContent = name;
  });
}

frame.addEventListener("redrawn", () => wires && labelWhatIsClose());

