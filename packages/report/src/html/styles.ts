export const styles = `
:root { color-scheme: light; }
* { box-sizing: border-box; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
body { font: 15px/1.5 system-ui, sans-serif; color: #1c2530; background: #fff; max-width: 56rem; margin: 2rem auto; padding: 0 1.25rem; }
header > p:first-child { color: #566270; margin: 0; }
h1 { font-size: 1.55rem; line-height: 1.3; font-weight: 600; margin: .3rem 0 .8rem; }
h1, li, dd, caption, figcaption { overflow-wrap: anywhere; }
h2 { font-size: 1.15rem; margin: 2.2rem 0 .6rem; border-bottom: 1px solid #d5dae0; break-after: avoid; }
header ul { padding-left: 1.2rem; }
a { color: #005a8f; }
.warnings, .alert { background: #fff6e0; border-left: 4px solid #b97700; padding: .5rem 1rem; }
.warnings { padding-left: 2rem; }
.figures > details { flex: 1 1 100%; }
.figures { display: flex; flex-wrap: wrap; gap: 1.6rem 1.5rem; margin-top: 1.6rem; }
figure { margin: 0; flex: 1 1 100%; min-width: 0; break-inside: avoid; }
figure.half { flex: 1 1 19rem; max-width: 28rem; display: flex; flex-direction: column; }
figure.half svg { margin-top: auto; }
figure svg { display: block; max-width: 100%; height: auto; fill-rule: evenodd; font-size: 12px; }
figcaption b, caption, summary { font-weight: 600; }
figcaption { margin-bottom: .4rem; }
figcaption b { display: block; }
figcaption span, .note, .key { color: #566270; font-size: .87rem; }
.key { display: flex; flex-wrap: wrap; gap: .1rem .9rem; margin: .3rem 0; }
.key i { display: inline-block; width: .85em; height: .85em; margin-right: .3em; outline: 1px solid #0003; }
.table { overflow-x: auto; margin: 1rem 0 .3rem; }
table { border-collapse: collapse; min-width: 60%; font-variant-numeric: tabular-nums; }
caption { text-align: left; padding-bottom: .3rem; }
th, td { padding: .15rem .65rem; text-align: left; border-bottom: 1px solid #e6e9ed; }
th { border-bottom-color: #566270; font-weight: 600; }
tr { break-inside: avoid; }
.right { text-align: right; white-space: nowrap; }
.total td, .subtotal td, .recommended td { font-weight: 600; }
.total td, tr:not(.subtotal) + .subtotal td { border-top: 2px solid #8b95a1; }
.note { margin: .2rem 0; }
summary { cursor: pointer; margin-top: 1rem; }
dl { display: grid; grid-template-columns: max-content 1fr; gap: .1rem 1rem; }
dt { color: #566270; } dd { margin: 0; }
pre { white-space: pre-wrap; overflow-wrap: anywhere; background: #f3f5f7; padding: .7rem; font-size: .85rem; }
@media screen and (width < 34rem) {
  body { margin: 1rem auto; padding: 0 .5rem; }
  h1 { font-size: 1.15rem; }
  table { font-size: .75rem; }
  th, td { padding: .15rem .25rem; }
  .right { white-space: normal; }
}
@page { margin: 16mm; }
@media print {
  body { margin: 0; padding: 0; font-size: 10pt; }
  details:not([open]) { display: none; }
  .table { overflow: visible; }
  .figures { display: block; }
  figure { margin-bottom: 1rem; }
  figure.half { display: inline-block; vertical-align: bottom; width: 49%; }
  .short { break-inside: avoid; }
}`;
