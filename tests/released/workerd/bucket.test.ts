import { test } from "vitest";
import { createApp } from "../../../functions/index.ts";
import { bucket, bucketWith, service } from "../../functions/workerd/service.ts";
import { expectRollback, expectStore, recordsOf } from "../releases.ts";

test.each(recordsOf("bucket"))("a bucket of %s opens whole", async (_, { objects, store }) => {
  for (const { key, base64, uploaded: _, ...metadata } of objects)
    await bucket.put(key, Uint8Array.fromBase64(base64), metadata);
  // R2 dates an object itself, so the listing is given the dates that the objects had.
  const dates = new Map(objects.map(({ key, uploaded }) => [key, new Date(uploaded)]));
  const list = async (options) => {
    const page = await bucket.list(options);
    return {
      ...page,
      objects: page.objects.map((object) => ({ ...object, uploaded: dates.get(object.key) })),
    };
  };
  const { admin } = service({ ELSEWISE_MODELS: bucketWith({ list }) }, createApp({ log: () => {} }));
  await expectStore(admin, store);
  await expectRollback(admin, store);
});
