import { bindingsOf, type Shader, toWgsl, WORKGROUP_SIZE } from "./shader.ts";

/** What work is cut into chunks to fit. */
export interface Limits {
  bufferBytes: number;
  workgroups: number;
}

/** Room for a call's range of threads and its sizes. */
const CALL_BYTES = 64;
const FAULTS: readonly GPUErrorFilter[] = ["validation", "out-of-memory", "internal"];
/** For drivers that run on the CPU, and yet do not call themselves a fallback. */
const SOFTWARE = /swiftshader|llvmpipe|lavapipe|basic render/i;

/**
 * A device, and the buffers of the job in hand. Commands queue up, and `read` waits for them. It rejects if any of them
 * failed or the device is lost, so nothing that it gives was left uncomputed.
 */
export class Gpu {
  readonly device: GPUDevice;
  readonly name: string;
  readonly isSoftware: boolean;
  readonly limits: Limits;
  readonly #call: GPUBuffer;
  readonly #pipelines = new Map<Shader, GPUComputePipeline>();
  readonly #buffers: GPUBuffer[] = [];

  constructor(device: GPUDevice) {
    const { vendor, architecture, device: model, description, isFallbackAdapter } = device.adapterInfo;
    const { maxBufferSize, maxStorageBufferBindingSize, maxComputeWorkgroupsPerDimension } = device.limits;
    this.device = device;
    // Dawn spells a model's name in lower case, with a hyphen for each gap.
    this.name = model.replaceAll("-", " ").trim() || `${vendor} ${architecture}`.trim() || "unnamed";
    this.isSoftware = isFallbackAdapter || SOFTWARE.test(`${model} ${description}`);
    this.limits = {
      bufferBytes: Math.min(maxBufferSize, maxStorageBufferBindingSize),
      workgroups: maxComputeWorkgroupsPerDimension,
    };
    for (const filter of FAULTS) device.pushErrorScope(filter);
    const usage = GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST;
    this.#call = device.createBuffer({ size: CALL_BYTES, usage });
  }

  /** How many things of this size to take at once: as many as `wanted`, if they fit in one buffer. */
  fitting(bytesEach: number, wanted: number): number {
    const most = Math.floor(this.limits.bufferBytes / bytesEach);
    if (most > 0) return Math.max(1, Math.min(most, Math.floor(wanted)));
    throw new Error(`It needs a buffer of ${bytesEach} bytes, and the limit is ${this.limits.bufferBytes}.`);
  }

  /** A buffer that lasts until `release`. */
  allocate(size: number): GPUBuffer {
    this.fitting(size, 1);
    const usage = GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC | GPUBufferUsage.COPY_DST;
    const buffer = this.device.createBuffer({ size, usage });
    this.#buffers.push(buffer);
    return buffer;
  }

  /** Copies numbers to the start of a buffer, by default a new one. */
  upload(data: ArrayBufferView, buffer = this.allocate(data.byteLength)): GPUBuffer {
    this.device.queue.writeBuffer(buffer, 0, data.buffer, data.byteOffset, data.byteLength);
    return buffer;
  }

  /** Queues a shader's threads, in as many dispatches as the limit on workgroups asks for. */
  run<Size extends string, Binding extends string>(
    shader: Shader<Size, Binding>,
    threads: number,
    values: Record<NoInfer<Size>, number> & Record<NoInfer<Binding>, GPUBuffer>,
  ): void {
    const { device } = this;
    const pipeline = this.#pipelineOf(shader);
    const buffers = [this.#call, ...bindingsOf(shader).map((name) => values[name])];
    const entries = buffers.map((buffer, binding) => ({ binding, resource: { buffer } }));
    const group = device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries });
    const most = this.limits.workgroups * WORKGROUP_SIZE;
    for (let first = 0; first < threads; first += most) {
      const end = Math.min(threads, first + most);
      this.upload(Int32Array.of(first, end, ...shader.sizes.map((name) => values[name])), this.#call);
      const encoder = device.createCommandEncoder();
      const pass = encoder.beginComputePass();
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, group);
      pass.dispatchWorkgroups(Math.ceil((end - first) / WORKGROUP_SIZE));
      pass.end();
      device.queue.submit([encoder.finish()]);
    }
  }

  /** A buffer's first bytes, once all that is queued has run. */
  async read(buffer: GPUBuffer, size: number): Promise<ArrayBuffer> {
    const { device } = this;
    const staging = device.createBuffer({ size, usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST });
    try {
      const encoder = device.createCommandEncoder();
      encoder.copyBufferToBuffer(buffer, 0, staging, 0, size);
      device.queue.submit([encoder.finish()]);
      const faults = Promise.all(FAULTS.map(() => device.popErrorScope()));
      for (const filter of FAULTS) device.pushErrorScope(filter);
      const [mapping] = await Promise.allSettled([staging.mapAsync(GPUMapMode.READ), faults]);
      const fault = (await faults).find((error) => error);
      if (fault) throw new Error(fault.message);
      if (mapping.status === "rejected") throw new Error("The device was lost.");
      return staging.getMappedRange().slice(0);
    } finally {
      staging.destroy();
    }
  }

  /** Frees every buffer. */
  release(): void {
    for (const buffer of this.#buffers.splice(0)) buffer.destroy();
  }

  async close(): Promise<void> {
    this.device.destroy();
    await this.device.lost;
  }

  #pipelineOf(shader: Shader): GPUComputePipeline {
    let pipeline = this.#pipelines.get(shader);
    if (!pipeline) {
      const module = this.device.createShaderModule({ code: toWgsl(shader) });
      pipeline = this.device.createComputePipeline({ layout: "auto", compute: { module } });
      this.#pipelines.set(shader, pipeline);
    }
    return pipeline;
  }
}
