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
