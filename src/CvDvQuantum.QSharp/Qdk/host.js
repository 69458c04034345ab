// Adapts the QDK's web build to a bare V8. The result is a function of the QDK's glue (as a factory), its wasm and
// the .NET callbacks. Requests and replies cross as JSON text.
(function (createQdk, wasmBytes, decodeUtf8, readFile, listDirectory, resolvePath) {
  const module = new WebAssembly.Module(wasmBytes);

  globalThis.queueMicrotask = (task) => void Promise.resolve().then(task);
  globalThis.TextEncoder = class {
    encode(text) {
      const bytes = unescape(encodeURIComponent(text.toWellFormed()));
      return Uint8Array.from(bytes, (byte) => byte.charCodeAt(0));
    }
  };
  globalThis.TextDecoder = class {
    decode(bytes) {
      if (!bytes) return "";
      const isShortAscii = bytes.length < 4096 && bytes.every((byte) => byte < 128);
      return isShortAscii ? String.fromCharCode.apply(null, bytes) : decodeUtf8(bytes);
    }
  };

  // Every request gets a new instance, since the QDK seeds its generator once and a stopped instance is corrupt.
  function start(seed) {
    let state = BigInt(seed);
    globalThis.crypto = {
      getRandomValues(bytes) {
        for (let i = 0; i < bytes.length; i++) {
          // SplitMix64.
          let z = (state = BigInt.asUintN(64, state + 0x9e3779b97f4a7c15n));
          z = BigInt.asUintN(64, (z ^ (z >> 30n)) * 0xbf58476d1ce4e5b9n);
          z = BigInt.asUintN(64, (z ^ (z >> 27n)) * 0x94d049bb133111ebn);
          bytes[i] = Number(z >> 56n);
        }
      },
    };
    const qdk = createQdk();
    return { qdk, memory: qdk.initSync({ module }).memory };
  }

  const fail = (message) => {
    throw new Error(message);
  };
  const files = (manifestDirectory) => ({
    readFile: async (path) => readFile(path) ?? fail(`${path} cannot be read`),
    listDirectory: async (path) => JSON.parse(listDirectory(path)),
    resolvePath: async (base, path) => resolvePath(base, path),
    fetchGithub: async (owner, repo) => fail(`${owner}/${repo} is not downloaded. Clone it, and depend on its "path"`),
    findManifestDirectory: async () => manifestDirectory,
  });

  async function withLanguageService(qdk, folder, documents, use) {
    const service = new qdk.LanguageService();
    const found = { diagnostics: {}, tests: [] };
    const loop = service.start_update_loop(
      (document, _, diagnostics) => (found.diagnostics[document] = diagnostics),
      (tests) => (found.tests = tests.map((test) => test.callableName)),
      files(folder),
      async () => {},
    );
    service.update_configuration({ packageType: "lib" });
    for (const [name, text] of documents) service.update_document(name, 1, text, "qsharp");
    service.stop_update_loop();
    await loop;
    return use(service, found);
  }

  const methods = {
    run: (qdk, { program, entry, shots, noise }, onEvent) => qdk.runWithNoise(program, entry, (event) => onEvent(event), shots, noise, null),
    qir: (qdk, { program }) => qdk.get_qir(program),
    estimate: (qdk, { program, entry, parameters }) => qdk.get_estimates(program, entry, parameters),
    load: (qdk, { folder }) => new qdk.ProjectLoader(files(folder)).load_project_with_deps(folder),
    analyse: (qdk, { folder, documents }) =>
      withLanguageService(qdk, folder, documents, (service, found) => ({
        diagnostics: Object.entries(found.diagnostics).flatMap(([document, list]) => list.map((diagnostic) => ({ document, diagnostic }))),
        tests: found.tests,
        edits: Object.fromEntries(documents.map(([name]) => [name, service.get_format_changes(name)])),
      })),
  };

  // V8 drains its promise jobs before it returns to .NET, and nothing here waits for anything else.
  return async function (method, request, seed, onStart, onEvent, reply) {
    onStart();
    const { qdk, memory } = start(seed);
    let outcome, panic;
    qdk.initLogging((_level, _target, message) => (panic = message.split("\n\nStack:")[0].slice(0, 300)), 1);
    try {
      outcome = { value: await methods[method](qdk, JSON.parse(request), onEvent) };
    } catch (error) {
      outcome = { error: panic ?? String(error), isCrash: error instanceof WebAssembly.RuntimeError || error instanceof RangeError };
    }
    const plain = (_, value) => (value instanceof Map ? Object.fromEntries(value) : value);
    reply(JSON.stringify({ ...outcome, bytes: memory.buffer.byteLength }, plain));
  };
});
