"use strict";

// The address holds what is shown: "#pkg/file.go:line:col", or nothing for the overview.
// All text enters the page as text nodes, never as markup.

const report = JSON.parse(document.getElementById("data").textContent);
const [nav, view, detail, openOnly] = ["files", "view", "detail", "open-only"].map(id => document.getElementById(id));

const MEANINGS = {
  "proved": "No execution fails here.",
  "unreachable": "No execution gets here.",
  "unknown": "Neither a proof nor a failing input was found.",
  "can-fail": "An input that a caller could pass fails here.",
  "always-fails": "Every execution that gets here fails.",
};
const KEYS = [["n", "next site"], ["p", "previous site"], ["]", "next file"], ["[", "previous file"],
  ["o", "open sites only"], ["t", "light or dark"], ["Esc", "overview"]];
const CONTEXT_LINES = 3;
const CHUNK_ROWS = 100; // the browser lays out only the chunks that are near the screen

const isOpen = site => site.status !== "proved" && site.status !== "unreachable";
const isFailing = site => isOpen(site) && site.status !== "unknown";
const isShown = site => !openOnly.checked || isOpen(site);
const isListed = file => !openOnly.checked || file.sites.some(isOpen) || file.diagnostics.length > 0;

const files = report.packages.flatMap(pkg => pkg.files.map(file => {
  Object.assign(file, { pkg, path: `${pkg.path}/${file.name}` });
  for (const list of ["sites", "diagnostics", "assumptions"]) file[list] ??= [];
  for (const site of file.sites) site.file = file;
  return file;
}));
const sites = files.flatMap(file => file.sites);
const sitesOf = pkg => pkg.files.flatMap(file => file.sites);
const linesOf = file => file.lines ??= file.text.replace(/\n$/, "").split("\n");

let current = {}; // the file on view, and the selected site or line

function el(tag, attributes, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  for (const child of children.flat(Infinity)) if (child) node.append(child);
  return node;
}

const plural = (n, noun) => `${n.toLocaleString("en")} ${noun}${n === 1 ? "" : "s"}`;
const sign = status => el("span", { class: `sign ${status}`, "aria-hidden": "true" });
const address = (file, at = []) => "#" + encodeURI([file.path, ...at].join(":"));

// Coverage.

function share(list) { // rounded down, so that 100% means all
  return list.length ? `${Math.floor(100 * list.filter(site => !isOpen(site)).length / list.length)}%` : "–";
}

function byStatus(list) {
  return Object.keys(MEANINGS).map(status => [status, list.filter(site => site.status === status).length]).filter(([, n]) => n);
}

function bar(list) {
  return el("div", { class: "bar", "aria-hidden": "true" },
    byStatus(list).map(([status, n]) => el("span", { class: status, style: `flex: ${n}` })));
}

function counts(list) {
  return el("div", { class: "counts" },
    byStatus(list).map(([status, n]) => el("span", {}, sign(status), ` ${n.toLocaleString("en")} ${status}`)));
}

function drawNav() {
  const label = (name, list) => [
    el("span", { class: "name", title: name }, name),
    list.some(isFailing) && el("span", { class: "sign can-fail", role: "img", "aria-label": "has failing sites" }),
    el("span", { class: "share" }, share(list)),
  ];
  const groups = report.packages.filter(pkg => pkg.files.some(isListed)).map(pkg =>
    el("details", report.packages.length <= 8 ? { open: "" } : {},
      el("summary", { title: pkg.path }, label(pkg.path.split("/").slice(-2).join("/"), sitesOf(pkg))),
      pkg.files.filter(isListed).map(file => el("a", { href: address(file) }, label(file.name, file.sites)))));
  nav.replaceChildren(el("a", { href: "#" }, label("Overview", sites)), ...groups);
}

function markNav() {
  nav.querySelector("[aria-current]")?.removeAttribute("aria-current");
  const target = current.file ? address(current.file) : "#";
  const link = [...nav.querySelectorAll("a")].find(a => a.getAttribute("href") === target);
  link?.setAttribute("aria-current", "page");
  link?.closest("details")?.setAttribute("open", "");
  link?.scrollIntoView({ block: "nearest" });
}

// The overview.

function coverageTable() {
  const row = (cell, name, list) => el("tr", {}, [
    name, bar(list), share(list), `${list.length}`, `${list.filter(isOpen).length}`, `${list.filter(isFailing).length}`,
  ].map(content => el(cell, {}, content)));
  return el("table", { class: "coverage" },
    el("thead", {}, el("tr", {}, ["Package and file", "Statuses", "Proved", "Sites", "Open", "Failing"].map(name => el("th", {}, name)))),
    report.packages.filter(pkg => !openOnly.checked || pkg.files.some(isListed)).map(pkg => el("tbody", {},
      row("th", pkg.path, sitesOf(pkg)),
      pkg.files.filter(isListed).map(file => row("td", el("a", { href: address(file) }, file.name), file.sites)))));
}

function noteTable(list, textTag) {
  const rows = files.flatMap(file => file[list].map(note => el("tr", {},
    el("td", {}, el("a", { href: address(file, note.at), title: file.path }, `${file.name}:${note.at[0]}`)),
    el("td", {}, el(textTag, {}, note.text)),
    el("td", {}, note.tag))));
  return rows.length ? el("table", { class: "notes", id: list }, rows) : el("p", {}, "None.");
}

function drawOverview() {
  const proved = sites.filter(site => !isOpen(site)).length;
  view.replaceChildren(el("div", { class: "overview" },
    el("h2", {}, sites.length ? `${share(sites)} proved: ${proved.toLocaleString("en")} of ${plural(sites.length, "site")}` : "No operation here can fail"),
    bar(sites), counts(sites),
    el("h2", {}, "Diagnostics"), noteTable("diagnostics", "span"),
    el("h2", {}, "Assumptions"),
    el("p", { class: "faint" }, "The trusts and unproved checks that the proofs rest on, besides the contracts of imported packages."),
    noteTable("assumptions", "code"),
    el("h2", {}, "Coverage"), coverageTable()));
}

// The source of a file.

const TOKEN = new RegExp([
  String.raw`(?<annotation>//ai:.*)`,
  String.raw`(?<comment>//.*|/\*[^]*?\*/)`,
  String.raw`(?<string>"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|\x60[^\x60]*\x60)`,
  String.raw`(?<keyword>\b(?:break|case|chan|const|continue|default|defer|else|fallthrough|for|func|go|goto|if|import` +
    String.raw`|interface|map|package|range|return|select|struct|switch|type|var)\b)`,
].join("|"), "g");

// colour splits text into lines, and each line into [class, text] pieces.
function colour(text) {
  const lines = [[]];
  const add = (kind, piece) => piece.split("\n").forEach((part, i) => {
    if (i > 0) lines.push([]);
    if (part) lines.at(-1).push([kind, part]);
  });
  let end = 0;
  for (const match of text.matchAll(TOKEN)) {
    add("", text.slice(end, match.index));
    add(Object.keys(match.groups).find(kind => match.groups[kind]), match[0]);
    end = match.index + match[0].length;
  }
  add("", text.slice(end));
  return lines;
}

function siteButton(site) {
  const label = `${site.kind}: ${site.status}`;
  site.button = el("button", { type: "button", class: `sign ${site.status}`, title: label, "aria-label": `${label}, line ${site.at[0]}` });
  site.button.onclick = () => select(site);
  return site.button;
}

function drawLine(number, pieces, here) {
  const state = here.some(isFailing) ? " failing" : here.some(isOpen) ? " open" : "";
  const line = el("div", { class: "line" + state, "data-line": number });
  const put = (kind, text) => text && line.append(kind ? el("span", { class: kind }, text) : text);
  let column = 1, next = 0;
  for (const [kind, text] of pieces) {
    let done = 0;
    for (; next < here.length && here[next].at[1] < column + text.length; next++) {
      put(kind, text.slice(done, here[next].at[1] - column));
      done = here[next].at[1] - column;
      line.append(siteButton(here[next]));
    }
    put(kind, text.slice(done));
    column += text.length;
  }
  for (const site of here.slice(next)) line.append(siteButton(site));
  return line;
}

function drawFile(file) {
  const marks = Map.groupBy(file.sites.filter(isShown), site => site.at[0]);
  const notes = Map.groupBy(file.diagnostics, note => note.at[0]);
  const near = new Set();
  for (const line of [...marks.keys(), ...notes.keys(), current.line]) {
    for (let d = -CONTEXT_LINES; d <= CONTEXT_LINES; d++) near.add(line + d);
  }
  const rows = [];
  let hidden = 0;
  const closeGap = () => {
    if (hidden) rows.push(el("div", { class: "gap" }, `⋯ ${plural(hidden, "line")}`));
    hidden = 0;
  };
  colour(linesOf(file).join("\n")).forEach((pieces, i) => {
    if (openOnly.checked && !near.has(i + 1)) return hidden++;
    closeGap();
    rows.push(drawLine(i + 1, pieces, marks.get(i + 1) ?? []));
    for (const note of notes.get(i + 1) ?? []) rows.push(el("div", { class: "diagnostic" }, note.text));
  });
  closeGap();
  const source = el("div", { class: "source" });
  for (let i = 0; i < rows.length; i += CHUNK_ROWS) {
    const chunk = rows.slice(i, i + CHUNK_ROWS);
    source.append(el("div", { class: "chunk", style: `--rows: ${chunk.length}` }, chunk));
  }
  view.replaceChildren(
    el("div", { class: "file-head" }, el("h2", {}, el("span", { class: "faint" }, file.pkg.path + "/"), file.name), counts(file.sites)),
    source);
}

const lineNode = number => view.querySelector(`.line[data-line="${number}"]`);

// boundary finds a line and column among the text nodes on view.
function boundary([number, column]) {
  const line = lineNode(number);
  if (!line) return null;
  const walker = document.createTreeWalker(line, NodeFilter.SHOW_TEXT);
  for (let offset = column - 1; walker.nextNode(); offset -= walker.currentNode.length) {
    if (offset <= walker.currentNode.length) return [walker.currentNode, offset];
  }
  return null;
}

function markSelection() {
  view.querySelector(".chosen")?.classList.remove("chosen");
  view.querySelector("[aria-current]")?.removeAttribute("aria-current");
  CSS.highlights?.clear();
  const line = lineNode(current.line), site = current.site;
  line?.classList.add("chosen");
  line?.scrollIntoView({ block: "nearest" });
  if (!site?.button?.isConnected) return;
  site.button.setAttribute("aria-current", "true");
  site.button.focus({ preventScroll: true });
  const [start, end] = site.extent.map(boundary);
  if (start && end) {
    const range = new Range();
    range.setStart(...start);
    range.setEnd(...end);
    CSS.highlights?.set("site", new Highlight(range));
  }
}

// The panel at the side.

function excerpt(site) {
  const [[firstLine, firstColumn], [lastLine, lastColumn]] = site.extent;
  const line = linesOf(site.file)[firstLine - 1] ?? "";
  return lastLine > firstLine ? line.slice(firstColumn - 1) + " …" : line.slice(firstColumn - 1, lastColumn - 1);
}

function drawContext(context) {
  const facts = (text, otherwise) => el("dd", {}, text ? el("code", {}, text) : otherwise);
  return el("dl", { class: "context" },
    el("dt", {}, "call"), facts(context.call, "any arguments"),
    context.success?.map((success, i) => [el("dt", {}, i ? "or" : "returns"), facts(success, "any results")])
      ?? [el("dt", {}, "returns"), el("dd", {}, "never")]);
}

function describe(site) {
  const section = (title, text) => text && [el("h3", {}, title), el("pre", {}, text)];
  const contexts = site.file.contexts?.[site.func] ?? [];
  return [
    el("h2", {}, sign(site.status), ` ${site.kind}: ${site.status}`),
    el("p", { class: "faint" }, `${site.file.name}:${site.at[0]}, in ${site.func}`),
    excerpt(site) && el("pre", {}, excerpt(site)),
    el("p", {}, MEANINGS[site.status]),
    section("Failing input", site.witness),
    site.needs ? section("Needed, but not shown", site.needs.join("\n")) : [el("h3", {}, "Needed"), el("p", {}, report.needs[site.kind])],
    isOpen(site) && section("Known here", site.known ?? "nothing beyond the types"),
    section("A test that shows it", site.test),
    section("Why the analysis gave up", site.reason),
    contexts.length > 0 && [el("h3", {}, "Calling contexts"), contexts.map(drawContext)],
  ];
}

function legend() {
  return [
    el("h3", {}, "Statuses"),
    el("dl", {}, Object.entries(MEANINGS).map(([status, meaning]) =>
      [el("dt", {}, sign(status)), el("dd", {}, el("b", {}, status), " ", el("span", { class: "faint" }, meaning))])),
    el("h3", {}, "Keys"),
    el("dl", {}, KEYS.map(([key, effect]) => [el("dt", {}, el("kbd", {}, key)), el("dd", {}, effect)])),
  ];
}

// Moving about.

function show(next, redraw) {
  redraw ||= next.file !== current.file;
  current = next;
  const folded = openOnly.checked && current.line && !lineNode(current.line);
  if (redraw || folded) {
    if (current.file) drawFile(current.file); else drawOverview();
    view.scrollTop = 0;
    view.focus();
    lineNode(current.line)?.scrollIntoView({ block: "center" });
    markNav();
  }
  markSelection();
  detail.replaceChildren(el("div", {}, current.site ? describe(current.site) : legend()));
}

function select(site) {
  const step = site.file === current.file ? "replaceState" : "pushState";
  history[step](null, "", address(site.file, site.at));
  show({ file: site.file, line: site.at[0], site });
}

function fromAddress() {
  const [target, line, column] = location.hash.split(":");
  const file = files.find(file => address(file) === target);
  if (!file) return {};
  return { file, line: Number(line), site: file.sites.find(site => site.at[0] === Number(line) && site.at[1] === Number(column)) };
}

// stepSite selects the next (+1) or previous (-1) site on show, going round at the ends.
function stepSite(direction) {
  let from = sites.indexOf(current.site);
  if (from < 0) {
    const ahead = sites.findIndex(site => site.file === current.file && !(site.at[0] < current.line));
    from = Math.max(ahead, 0) - (direction > 0 ? 1 : 0);
  }
  for (let i = 1; i <= sites.length; i++) {
    const site = sites.at((from + i * direction) % sites.length);
    if (isShown(site)) return select(site);
  }
}

function stepFile(direction) {
  const listed = files.filter(file => isListed(file) || file === current.file);
  const from = current.file ? listed.indexOf(current.file) : direction > 0 ? -1 : 0;
  if (listed.length) location.hash = address(listed.at((from + direction) % listed.length));
}

function switchTheme() {
  const root = document.documentElement;
  const dark = root.dataset.theme ? root.dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  root.dataset.theme = dark ? "light" : "dark";
}

const actions = {
  "n": () => stepSite(+1),
  "p": () => stepSite(-1),
  "]": () => stepFile(+1),
  "[": () => stepFile(-1),
  "o": () => openOnly.click(),
  "t": switchTheme,
  "Escape": () => { location.hash = ""; },
};
document.onkeydown = event => {
  if (!event.ctrlKey && !event.metaKey && !event.altKey) actions[event.key]?.();
};
document.getElementById("next").onclick = actions.n;
document.getElementById("previous").onclick = actions.p;
document.getElementById("theme").onclick = actions.t;
openOnly.onchange = () => { drawNav(); show(current, true); };
window.onhashchange = () => show(fromAddress());

drawNav();
show(fromAddress(), true);
