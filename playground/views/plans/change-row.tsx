import type { VNode } from "preact";
import type { Change, ValidRange } from "../../../src/capabilities/recourse/answer.ts";
import type { CategoryFeature, Feature, NumberFeature } from "../../../src/table/feature.ts";
import type { Value } from "../../../src/table/row-codec.ts";
import { at, between, type Scale, scaleOver } from "../../components/chart.tsx";
import { Icon } from "../../components/icon.tsx";
import { exact, spanWords } from "../../format.ts";

/** Of more categories than this, a bar shows the two of the change and some that would also work. */
const MOST_SEGMENTS = 5;
/** How many times its own length a change has on either side, when its bar shows only a part of the range. */
const ZOOM = 4;

interface Props<Kind = Feature | undefined> {
  change: Change;
  feature: Kind;
  range?: ValidRange;
}

/** One change: before, after, and the values that would do as well. */
export function ChangeRow({ change, feature, range }: Props): VNode {
  return (
    <div class="change">
      <div>
        <span class="feature">{change.feature}</span>
        <span class="values">
          <bdi class="before">{exact(change.from)}</bdi>
          <Icon name="arrow" />
          <bdi class="after">{exact(change.to)}</bdi>
        </span>
      </div>
      {feature?.type === "category" ? (
        <CategoryBar change={change} feature={feature} range={range} />
      ) : (
        feature && <NumberBar change={change} feature={feature} range={range} />
      )}
    </div>
  );
}

function NumberBar({ change, feature, range }: Props<NumberFeature>): VNode {
  const [from, to] = [Number(change.from), Number(change.to)];
  const { min = null, max = null } = range ?? {};
  const scale = windowOn(feature, from, to);
  const [least, most] = scale.domain().map(exact);
  return (
    <div class="bar">
      <div class="track">
        {range && <span class="zone" style={between(scale(min ?? -Infinity), scale(max ?? Infinity))} />}
        <span class={to < from ? "move falling" : "move"} style={between(scale(from), scale(to))} />
        <span class="dot before" style={at(scale(from))} />
        <span class="dot after" style={at(scale(to))} />
      </div>
      <p>
        <span aria-hidden="true">{least}</span>
        {range && <span class="works">Works at {spanWords(min, max)}</span>}
        <span aria-hidden="true">{most}</span>
      </p>
    </div>
  );
}

/** A feature's whole range, or the part around a change that would be lost in it. */
function windowOn({ min = -Infinity, max = Infinity }: NumberFeature, from: number, to: number): Scale {
  const [low, high] = [Math.min(from, to), Math.max(from, to)];
  const reach = ZOOM * (high - low);
  const [near, far] = scaleOver([low - reach, high + reach])
    .nice()
    .domain();
  const isWhole = max - min <= 3 * reach;
  return scaleOver([low, high, isWhole ? min : Math.max(min, near), isWhole ? max : Math.min(max, far)]);
}

function CategoryBar({ change: { from, to }, feature, range }: Props<CategoryFeature>): VNode {
  const working: Value[] = range?.categories ?? [];
  const all = new Set<Value>([...feature.categories, from, to]);
  const kept =
    all.size <= MOST_SEGMENTS ? all : new Set([...new Set([from, to, ...working])].slice(0, MOST_SEGMENTS));
  const role = (category: Value): string | undefined => {
    if (category === from) return "before";
    return category === to ? "after" : working.includes(category) ? "working" : undefined;
  };
  const others = working.filter((category) => category !== to);
  return (
    <div class="bar">
      <div class="segments" aria-hidden="true">
        {[...all]
          .filter((category) => kept.has(category))
          .map((category) => (
            <span key={category} class={role(category)} title={exact(category)}>
              {exact(category)}
            </span>
          ))}
      </div>
      {others.length > 0 && (
        <p>
          <span class="works">Also works: {others.map(exact).join(", ")}</span>
        </p>
      )}
    </div>
  );
}
