export const WORKGROUP_SIZE = 64;

/** A compute shader whose threads share no memory but their buffers, so that any range of them can run alone. */
export interface Shader<Size extends string = string, Binding extends string = string> {
  /** The whole numbers that it is called with. Its code reads them as `call.name`. */
  sizes: readonly Size[];
  /** The WGSL type of each array's elements. */
  reads: Partial<Record<Binding, string>>;
  writes: Partial<Record<Binding, string>>;
  /** It defines `fn work(thread: i32)`. */
  code: string;
}

export function defineShader<Size extends string, Read extends string, Written extends string>(shader: {
  sizes: readonly Size[];
  reads: Record<Read, string>;
  writes: Record<Written, string>;
  code: string;
}): Shader<Size, Read | Written> {
  return shader as Shader<Size, Read | Written>;
}

/** The arrays, in the order of their bindings. Those start at 1, after the call's. */
export function bindingsOf<Binding extends string>({ reads, writes }: Shader<string, Binding>): Binding[] {
  return Object.keys({ ...reads, ...writes }) as Binding[];
}

export function toWgsl(shader: Shader): string {
  const { sizes, reads, writes, code } = shader;
  const arrays = bindingsOf(shader).map((name, i) => {
    const access = name in reads ? "read" : "read_write";
    return `@group(0) @binding(${i + 1}) var<storage, ${access}> ${name}: array<${reads[name] ?? writes[name]}>;`;
  });
  return /* wgsl */ `
struct Call { firstThread: i32, endThread: i32, ${sizes.map((name) => `${name}: i32`).join(", ")} }
@group(0) @binding(0) var<uniform> call: Call;
${arrays.join("\n")}
${code}
@compute @workgroup_size(${WORKGROUP_SIZE})
fn main(@builtin(global_invocation_id) id: vec3u) {
  let thread = call.firstThread + i32(id.x);
  if (thread < call.endThread) { work(thread); }
}`;
}
