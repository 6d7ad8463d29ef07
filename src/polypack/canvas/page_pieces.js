// Hiding a piece or seeing through it, and putting the pieces down one by one.
const LOOKS = ["whole", "faint", "absent"], MOST_SWITCHES = 500, LONGEST_CLICK = 4; // pixels; more is a drag
const placed = byId("placed");
let listed = [], order = [], chosen = [], pressed = null;

function applyLooks() {
  const count = +placed.value, latest = listed[order[count - 1]];
  looks = chosen.map((look) => LOOKS[look]);
  [...byId("switches").children].forEach((button, number) => { button.className = looks[number]; });
  order.slice(count).forEach((number) => { looks[number] = "absent"; });
  frame.querySelectorAll("[data-piece]").forEach((part) => part.setAttribute("class", looks[part.dataset.piece] ?? ""));
  byId("latest").textContent = latest ? `Piece ${count} of ${order.length}: ${latest.name}` : "No piece yet.";
  byId("fewer").disabled = count === 0;
  byId("more").disabled = count === order.length;
  paint();
}

function switchLook(number) {
  if (!listed[number]) return;
  chosen[number] = (chosen[number] + 1) % LOOKS.length;
  applyLooks();
}

function showAll() {
  chosen = listed.map(() => 0);
  placed.value = placed.max = order.length;
  applyLooks();
}

function showPieces(pieces, theirOrder) {
  [listed, order] = [pieces, theirOrder];
  byId("pieces").hidden = !listed.length;
  byId("building").hidden = !order.length;
  byId("switches").replaceChildren(...(listed.length > MOST_SWITCHES ? [] : listed).map((piece, number) => {
    const button = Object.assign(document.createElement("button"), { textContent: piece.name });
    button.style.background = `rgb(${piece.colour})`;
    button.onclick = () => switchLook(number);
    return button;
  }));
  showAll();
}

const isClick = (event) => !pressed || Math.hypot(event.clientX - pressed.clientX, event.clientY - pressed.clientY) <= LONGEST_CLICK;
window.addEventListener("pointerdown", (event) => { pressed = event; });
frame.onclick = (event) => isClick(event) && switchLook(event.target.closest("[data-piece]")?.dataset.piece);
canvas.onclick = (event) => isClick(event) && switchLook(faceUnder(event)?.number);
placed.oninput = applyLooks;
byId("fewer").onclick = () => { placed.stepDown(); applyLooks(); };
byId("more").onclick = () => { placed.stepUp(); applyLooks(); };
byId("all").onclick = showAll;

