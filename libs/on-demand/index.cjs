// Packages that many applications never need. Each is loaded by the first call of its function.
// This file is CommonJS because only `require` loads synchronously, and bundlers and jest can all follow it.
exports.acorn = () => require('acorn');
exports.ajv = () => require('ajv');
exports.ajv2020 = () => require('ajv/dist/2020.js');
exports.ajvFormats = () => require('ajv-formats');
exports.busboy = () => require('@fastify/busboy');
exports.cfworker = () => require('@cfworker/json-schema');
exports.qs = () => require('qs');
exports.regexpp = () => require('@eslint-community/regexpp');
exports.semver = () => require('semver');
exports.xml = () => require('@rgrove/parse-xml');

// The private parts of each of class-transformer's builds. Only a bundle ever loads the last two.
exports.transformerBuilds = [
  () => [require('class-transformer/cjs/storage.js'), require('class-transformer/cjs/TransformOperationExecutor.js')],
  () => [require('class-transformer/esm5/storage.js'), require('class-transformer/esm5/TransformOperationExecutor.js')],
  () => [
    require('class-transformer/esm2015/storage.js'),
    require('class-transformer/esm2015/TransformOperationExecutor.js'),
  ],
];
