// What parts.js uses of the bindings that wasm-bindgen generates.

export function initSync(): WebAssembly.Exports & { __indirect_function_table: WebAssembly.Table };
