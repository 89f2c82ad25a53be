/** Grey, blue and orange stay apart for colour-blind readers, and the target is also dashed. */
export const STYLE = `
:root {
  color-scheme: light dark;
  --page: #f6f7f9; --card: #fff; --ink: #171c26; --soft: #5d6675; --rule: #e3e6eb;
  --before: #8a94a3; --after: #2563d9; --target: #d9670b; --good: #17784a; --bad: #b4420f;
}
@media screen and (prefers-color-scheme: dark) {
  :root {
    --page: #101318; --card: #191d25; --ink: #e9ecf1; --soft: #9aa4b4; --rule: #2b313c;
    --before: #7d8797; --after: #6ea3ff; --target: #ffa34d; --good: #5fd39a; --bad: #ff9566;
  }
}
* { box-sizing: border-box; }
body { margin: 0; background: var(--page); color: var(--ink); font: 15px/1.5 Inter, system-ui, sans-serif; }
main { max-width: 1080px; margin: auto; padding: 48px 24px 64px; }
h1 { margin: 4px 0 8px; font-size: 36px; line-height: 1.15; letter-spacing: -0.02em; }
h2 { margin: 44px 0 2px; font-size: 20px; letter-spacing: -0.01em; }
p { max-width: 80ch; margin: 0 0 14px; color: var(--soft); overflow-wrap: anywhere; }
header > p:first-child { margin: 0; color: var(--after); font-size: 13px; font-weight: 600; }
header p { font-size: 17px; }
.good { color: var(--good); }
.bad { color: var(--bad); }

.card, figure, dl > div { margin: 0; background: var(--card); border: 1px solid var(--rule); border-radius: 10px; }
.plots, dl { display: grid; gap: 14px; grid-template-columns: repeat(auto-fit, minmax(min(280px, 100%), 1fr)); }
dl { margin: 26px 0 0; grid-template-columns: repeat(auto-fit, minmax(160px, 1fr)); }
dl > div, figure { padding: 14px 16px; break-inside: avoid; }
dt, dd small { color: var(--soft); font-size: 13px; font-weight: 400; }
dd { margin: 0; font-size: 25px; font-weight: 600; letter-spacing: -0.02em; overflow-wrap: anywhere; }
dd small { display: block; letter-spacing: 0; }

figcaption { margin-bottom: 6px; font-size: 14px; font-weight: 600; }
svg { display: block; width: 100%; }
text { fill: var(--soft); font-size: 12px; }
.before { color: var(--before); }
.after { color: var(--after); }
.target { color: var(--target); }
.grid { stroke: var(--rule); }
.mark { stroke: var(--soft); stroke-dasharray: 2 3; }
.series { fill: none; stroke: currentColor; stroke-width: 2; stroke-linejoin: round; }
.series.area { fill: currentColor; fill-opacity: 0.16; }
.series.target { fill: none; stroke-dasharray: 5 3; }
.legend { display: flex; gap: 22px; color: var(--ink); }
.legend i { display: inline-block; width: 22px; margin-right: 8px; border-top: 3px solid; vertical-align: middle; }
.legend .target { border-top-style: dashed; }

.scroll { overflow-x: auto; }
table { width: 100%; border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums; }
th, td { padding: 9px 14px; text-align: left; }
thead th { color: var(--soft); font-size: 13px; font-weight: 500; }
tbody th { font-weight: 600; }
tbody tr { border-top: 1px solid var(--rule); break-inside: avoid; }
.number { width: 1%; text-align: right; white-space: nowrap; }
.bar { width: 24%; min-width: 90px; }
.move { width: 130px; min-width: 90px; padding: 0; }
td svg { height: 12px; }
rect { fill: var(--after); }
circle { fill: currentColor; }
ul { display: flex; flex-wrap: wrap; gap: 4px 6px; min-width: 240px; margin: 0; padding: 0; list-style: none; }
li { padding: 1px 8px; background: var(--page); border-radius: 6px; overflow-wrap: anywhere; }
li span { color: var(--soft); }
li b { font-weight: 600; }
summary { padding: 12px 2px; color: var(--after); cursor: pointer; }
@media print { body { background: none; } main { padding: 0; } h2, h2 + p { break-after: avoid; } }
`;
