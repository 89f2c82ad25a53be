import type { VNode } from "preact";
import { useId } from "preact/hooks";
import type { CategoryFeature, Feature, NumberFeature } from "../../src/table/feature.ts";
import type { Value } from "../../src/table/row-codec.ts";
import { quantityOf, strideOf } from "../features.ts";
import { AmountInput, Select, Slider } from "./controls.tsx";
import type { Control } from "./field.tsx";

interface Props<Kind extends Feature> {
  feature: Kind;
  value: Value;
  control: Control;
  onChange(value: Value): void;
}

export function FeatureInput({ feature, ...rest }: Props<Feature>): VNode {
  if (feature.type !== "category") return <NumberInput feature={feature} {...rest} />;
  return feature.open ? (
    <OpenCategoryInput feature={feature} {...rest} />
  ) : (
    <CategoryInput feature={feature} {...rest} />
  );
}

function NumberInput({ feature, value, control, onChange }: Props<NumberFeature>): VNode {
  const { min, max, special = [] } = feature;
  const stride = strideOf(feature);
  const signed = Math.min(min ?? -1, ...special) < 0;
  return (
    <>
      {min !== undefined && max !== undefined && min < max && (
        <Slider value={value} min={min} max={max} step={stride} onChange={onChange} />
      )}
      <AmountInput
        {...control}
        value={value}
        placeholder="missing"
        stride={stride}
        quantity={quantityOf(feature)}
        signed={signed}
        onChange={onChange}
      />
    </>
  );
}

function CategoryInput({ feature: { categories }, value, control, onChange }: Props<CategoryFeature>): VNode {
  const options = categories.map((category): [Value, string] => [category, String(category)]);
  return (
    <Select {...control} value={value} options={[...options, [null, "(missing)"]]} onChange={onChange} />
  );
}

function OpenCategoryInput({
  feature: { categories },
  value,
  control,
  onChange,
}: Props<CategoryFeature>): VNode {
  const list = useId();
  const read = (text: string): Value =>
    categories.find((category) => String(category) === text) ?? (text || null);
  return (
    <>
      <input
        {...control}
        list={list}
        placeholder="missing"
        value={String(value ?? "")}
        onInput={(event) => onChange(read(event.currentTarget.value))}
      />
      <datalist id={list}>
        {categories.map((category) => (
          <option key={category} value={category} />
        ))}
      </datalist>
    </>
  );
}
