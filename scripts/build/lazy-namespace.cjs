// Stands in for `import * as name`, and loads the module only when one of its exports is first read.
'use strict';

module.exports = function lazyNamespace(names, load) {
  const namespace = Object.create(Object.prototype, { [Symbol.toStringTag]: { value: 'Module' } });
  let loaded;
  function fill() {
    loaded = load();
    // The getters stay if the program has frozen the object.
    for (const name of names) Reflect.defineProperty(namespace, name, { value: loaded[name], configurable: false });
    // Redefinition leaves a hash table. V8 gives a fixed layout back to an object that a lookup meets as a prototype,
    // and only then can `special.erf(x)` be inlined.
    for (const name in Object.create(namespace)) void name;
    return loaded;
  }
  for (const name of names) {
    Object.defineProperty(namespace, name, {
      get: () => (loaded ?? fill())[name],
      enumerable: true,
      configurable: true,
    });
  }
  return Object.preventExtensions(namespace);
};
