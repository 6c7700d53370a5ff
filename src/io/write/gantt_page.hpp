#pragma once

#include <string_view>

// The parts of the HTML page that are the same for every schedule.
namespace pfsp {

inline constexpr std::string_view gantt_style = R"css(
body { max-width: 1232px; margin: 0 auto; padding: 20px; background: #f5f7fa; color: #1f2933;
       font: 14px/1.4 system-ui, Helvetica, Arial, sans-serif; }
h1 { margin: 0 0 12px; font-size: 24px; overflow-wrap: anywhere; }
h2 { margin: 0 0 8px; font-size: 15px; }
small { margin-left: 8px; color: #616e7c; font-size: 13px; font-weight: 400; }
section, dl div { padding: 12px 15px; border: 1px solid #e4e7eb; border-radius: 8px; background: #fff; }
section { margin-top: 12px; }
dl { display: flex; flex-wrap: wrap; gap: 12px; margin: 0; }
dl div { flex: 1 1 auto; padding: 8px 12px; color: #616e7c; font-size: 12px; }
dl .objective { border-color: #2f6fb3; box-shadow: 0 0 0 1px #2f6fb3; }
dd { margin: 0; }
dd b { display: block; color: #1f2933; font-size: 19px; }
svg, canvas { display: block; width: 100%; height: auto; user-select: none; }
#whole { cursor: crosshair; touch-action: pan-y; }
canvas { cursor: grab; touch-action: pan-y; }
form { float: right; margin-top: -3px; }
button, input { padding: 2px 10px; border: 1px solid #cbd2d9; border-radius: 4px; background: #fff; font: inherit; }
input.missing { border-color: #c53030; outline-color: #c53030; }
.pair { display: flex; flex-wrap: wrap; align-items: flex-start; gap: 0 12px; }
.pair section { flex: 1 1 420px; min-width: 0; }
table { width: 100%; border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; }
th { max-width: 180px; font-weight: 400; text-align: left; overflow-wrap: anywhere; }
td { padding: 1px 0 1px 12px; text-align: right; white-space: nowrap; }
thead { color: #616e7c; }
.share { width: 45%; }
thead td[colspan] { text-align: left; }
.share i { display: block; height: 10px; border-radius: 2px; background: #7fb2e5; }
.order { max-height: 10em; margin: 4px 0; overflow: auto; }
#tip { position: fixed; max-width: 360px; padding: 7px 10px; border-radius: 6px; background: #1f2933; color: #fff;
       font-size: 13px; white-space: pre-line; overflow-wrap: anywhere; pointer-events: none; }
#tip::first-line { font-weight: 700; }
@media print { form, #tip { display: none; } body { background: none; print-color-adjust: exact; } }
)css";

inline constexpr std::string_view gantt_close_up = R"html(<section id="close" hidden>
<form><input type="search" placeholder="Find a job" aria-label="Find a job" size="12">
<button type="button" id="out" aria-label="Zoom out">&minus;</button>
<button type="button" id="in" aria-label="Zoom in">+</button></form>
<h2>Close-up <small>Point at a bar for its details. Drag to move; Ctrl and the wheel zoom.</small></h2>
<canvas tabindex="0" aria-label="Close-up of the Gantt chart; the arrow keys move it"></canvas></section>
)html";

inline constexpr std::string_view gantt_script = R"js(
'use strict';
const data = JSON.parse(document.getElementById('data').textContent);
const {jobs, machines, left, right, rowHeight} = data;
const [whole, closeUp, canvas, tip, form, search] =
    ['#whole svg', '#close', 'canvas', '#tip', 'form', 'input'].map(name => document.querySelector(name));

// After this, entries 2p and 2p + 1 of a row are the start and end of the job at position p.
const rows = data.rows;
for (const row of rows) for (let k = 1; k < row.length; k++) row[k] += row[k - 1];
const makespan = Math.max(1, rows.at(-1).at(-1));
const bottom = data.top + machines.length * rowHeight;
const widest = Math.min(makespan, 12 * Math.max(1, data.legibleSpan));
const view = {from: 0, span: Math.max(1, data.legibleSpan), marked: -1};
const ticksPerUnit = 10 ** data.decimals;

function timeText(ticks) {
  const units = Math.floor(ticks / ticksPerUnit);
  const fraction = ('.' + String(ticks % ticksPerUnit).padStart(data.decimals, '0')).replace(/\.?0*$/, '');
  const two = number => String(Math.floor(number) % 60).padStart(2, '0');
  return (data.clock ? `${Math.floor(units / 3600)}:${two(units / 60)}:${two(units)}` : units) + fraction;
}

function axisStep() {
  const decimal = unit => Array.from({length: 30}, (_, k) => unit * [1, 2, 5][k % 3] * 10 ** Math.floor(k / 3));
  const clock = [1, 5, 15, 30, 60, 300, 600, 900, 1800, ...decimal(3600)].map(seconds => seconds * ticksPerUnit);
  return (data.clock ? clock : decimal(1)).find(step => step >= view.span / 14);
}

// The first position whose operation in this row ends after the moment.
function positionAt(row, moment) {
  let low = 0, high = jobs.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (row[2 * middle + 1] > moment) high = middle; else low = middle + 1;
  }
  return low;
}

function fitted(pen, text, room, mayCut) {
  if (pen.measureText(text).width <= room) return text;
  const letters = [...text].slice(0, 80);
  while (mayCut && letters.length > 4) {
    letters.pop();
    const cut = letters.join('') + '\u2026';
    if (pen.measureText(cut).width <= room) return cut;
  }
  return '';
}

function drawRow(pen, row, y, xOf) {
  const gap = Math.max(1, Math.floor(rowHeight / 10));
  for (let p = positionAt(row, view.from); p < jobs.length && row[2 * p] < view.from + view.span; p++) {
    const x = xOf(row[2 * p]), length = xOf(row[2 * p + 1]) - x;
    if (length <= 0) continue;
    pen.fillStyle = p === view.marked ? '#1f2933' : data.colours[p % data.colours.length];
    pen.fillRect(x, y + gap, Math.max(0.5, length - 0.5), rowHeight - 2 * gap);
    pen.fillStyle = p === view.marked ? '#fff' : '#1f2933';
    if (length > 7) pen.fillText(fitted(pen, jobs[p], length - 2, data.named), x + length / 2, y + rowHeight / 2 + 1);
  }
}

function draw() {
  const height = bottom + 28;
  // Browsers give up on a canvas much over 16,000 pixels high.
  const scale = Math.min(devicePixelRatio * canvas.clientWidth / data.width, 16000 / height);
  canvas.width = Math.round(data.width * scale);
  canvas.height = Math.round(height * scale);
  const pen = canvas.getContext('2d');
  pen.scale(scale, scale);
  pen.font = `${Math.min(11, rowHeight - 3)}px system-ui, Helvetica, Arial, sans-serif`;
  pen.textBaseline = 'middle';
  pen.textAlign = 'center';
  const xOf = moment => left + (right - left) * Math.min(1, Math.max(0, (moment - view.from) / view.span));
  const step = axisStep();
  for (let mark = Math.ceil(view.from / step) * step; mark <= view.from + view.span; mark += step) {
    pen.fillStyle = '#e4e7eb';
    pen.fillRect(xOf(mark) - 0.5, data.top, 1, bottom - data.top + 5);
    pen.fillStyle = '#616e7c';
    pen.fillText(timeText(mark), xOf(mark), bottom + 15);
  }
  rows.forEach((row, machine) => drawRow(pen, row, data.top + machine * rowHeight, xOf));
  pen.textAlign = 'right';
  pen.fillStyle = '#1f2933';
  machines.forEach((name, machine) =>
    pen.fillText(fitted(pen, name, left - 10, true), left - 8, data.top + (machine + 0.5) * rowHeight + 1));
}

function outline(attributes) {
  const box = whole.appendChild(document.createElementNS(whole.namespaceURI, 'rect'));
  for (const [name, value] of Object.entries(attributes)) box.setAttribute(name, value);
  return box;
}
const lens = outline({y: data.top - 2, height: bottom - data.top + 4, fill: '#1f29331a', stroke: '#1f2933'});

// Shows `span` ticks, with `moment` at the given share of the close-up's width.
function show(moment, span, share = 0.5) {
  view.span = Math.min(widest, Math.max(span, 1));
  view.from = Math.max(0, Math.min(makespan - view.span, moment - share * view.span));
  lens.setAttribute('x', left + (right - left) * view.from / makespan);
  lens.setAttribute('width', (right - left) * view.span / makespan);
  closeUp.hidden = false;
  draw();
}

// Where the pointer is: a share of the time axis, and a machine.
function locate(event) {
  const box = event.currentTarget.getBoundingClientRect(), scale = data.width / box.width;
  return {share: ((event.clientX - box.left) * scale - left) / (right - left),
          machine: Math.floor(((event.clientY - box.top) * scale - data.top) / rowHeight)};
}

function describe(machine, moment) {
  const row = rows[machine], p = positionAt(row, moment);
  const [start, end] = [row[2 * p] ?? makespan, row[2 * p + 1]], free = row[2 * p - 1] ?? 0;
  const stretch = (from, to) => `${timeText(from)} to ${timeText(to)}, takes ${timeText(to - from)}`;
  if (moment < start) return `Machine ${machines[machine]} is idle\n${stretch(free, start)}`;
  const wait = machine > 0 ? start - rows[machine - 1][2 * p + 1] : 0;
  return `Job ${jobs[p]} on machine ${machines[machine]}\n${stretch(start, end)}\n` +
         (wait > 0 ? `Waits ${timeText(wait)} for this machine\n` : '') +
         `Position ${p + 1} of ${jobs.length}, finished at ${timeText(rows.at(-1)[2 * p + 1])}`;
}

function showTip(event, from, span) {
  const {share, machine} = locate(event);
  tip.hidden = event.buttons !== 0 || share < 0 || share >= 1 || !(machine in rows);
  if (tip.hidden) return;
  tip.textContent = describe(machine, from + share * span);
  const beside = (pointer, size, limit) => `${pointer + size + 28 > limit ? pointer - size - 14 : pointer + 14}px`;
  tip.style.left = 0;
  tip.style.left = beside(event.clientX, tip.offsetWidth, innerWidth);
  tip.style.top = beside(event.clientY, tip.offsetHeight, innerHeight);
}

const zoom = (factor, share = 0.5) => show(view.from + share * view.span, view.span * factor, share);
let grabbed = 0;
whole.onpointerdown = whole.onpointermove = event => {
  if (event.buttons === 1) show(locate(event).share * makespan, Math.min(view.span, makespan / 2));
  showTip(event, 0, makespan);
};
canvas.onpointerdown = event => {
  grabbed = view.from + locate(event).share * view.span;
  canvas.setPointerCapture(event.pointerId);
};
canvas.onpointermove = event => {
  if (event.buttons === 1) show(grabbed, view.span, locate(event).share);
  showTip(event, view.from, view.span);
};
canvas.onwheel = event => {
  if (!event.ctrlKey && Math.abs(event.deltaX) <= Math.abs(event.deltaY)) return;
  event.preventDefault();
  if (event.ctrlKey) zoom(event.deltaY > 0 ? 1.2 : 1 / 1.2, locate(event).share);
  else show(view.from + view.span * event.deltaX / data.width, view.span, 0);
};
canvas.onkeydown = event => {
  const direction = {ArrowLeft: -1, ArrowRight: 1}[event.key];
  if (direction) show(view.from + direction * view.span / 4, view.span, 0);
};
whole.onpointerleave = canvas.onpointerleave = onscroll = () => { tip.hidden = true; };
onresize = () => closeUp.hidden || draw();
document.getElementById('in').onclick = () => zoom(0.5);
document.getElementById('out').onclick = () => zoom(2);
form.onsubmit = event => event.preventDefault();
search.oninput = () => {
  const wanted = search.value.trim().toLowerCase(), names = jobs.map(name => name.toLowerCase());
  view.marked = names.indexOf(wanted);
  if (view.marked < 0 && wanted && data.named) view.marked = names.findIndex(name => name.includes(wanted));
  search.classList.toggle('missing', wanted !== '' && view.marked < 0);
  if (view.marked < 0) return draw();
  const start = rows[0][2 * view.marked], end = rows.at(-1)[2 * view.marked + 1];
  const span = Math.min(widest, Math.max(view.span, 1.1 * (end - start)));
  show(start, span, Math.max(0.04, (1 - (end - start) / span) / 2));
};

// The chart's own tooltips are for readers without scripts.
for (const title of whole.querySelectorAll('title')) title.remove();
if (view.span < makespan) show(makespan / 2, view.span);
)js";

}  // namespace pfsp
