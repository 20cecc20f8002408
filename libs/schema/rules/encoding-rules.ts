import type { JsonSchema } from '../../wire/index.js';
import { anyCase, NEVER } from '../compose/index.js';
import { BYTE, exact, HEX, looser, somewhere, whole, type Passes, type RuleTable } from './row.js';

const BASE58 = '[1-9A-HJ-NP-Za-km-z]';
const NIL = '00000000-0000-0000-0000-000000000000';

/** What each version accepts changed between releases of validator, so it is asked. */
function uuid(_: unknown, passes: Passes): JsonSchema {
  const sample = (version: string, variant: string): string => `12345678-1234-${version}234-${variant}234-123456789012`;
  const versions = [...'0123456789'].filter((version) => passes(sample(version, '8'))).join('');
  const variant = passes(sample(versions[0], '1')) ? HEX : '[89ABab]';
  const version =
    versions.length === 10 ? HEX : versions.length > 1 ? `[${versions.replace('12345678', '1-8')}]` : versions;
  const forms = versions ? [`${HEX}{8}-${HEX}{4}-${version}${HEX}{3}-${variant}${HEX}{3}-${HEX}{12}`] : [];
  if (version !== HEX && passes(NIL)) forms.push('0{8}(?:-0{4}){3}-0{12}');
  if (version !== HEX && passes(NIL.replaceAll('0', 'f'))) forms.push('[Ff]{8}(?:-[Ff]{4}){3}-[Ff]{12}');
  if (!forms.length) return NEVER;
  return { type: 'string', format: 'uuid', pattern: forms.length > 1 ? `^(?:${forms.join('|')})$` : `^${forms[0]}$` };
}

const uuids = new Map<string, JsonSchema>();

function base64(_: unknown, passes: Passes): JsonSchema {
  const digit = passes('-_-_') ? '[\\w-]' : '[A-Za-z0-9+/]';
  return whole(passes('aGk=') ? `(?:${digit}{4})*(?:${digit}{2}==|${digit}{3}=)?` : `${digit}*`);
}

const NUMERAL = '(?:0|[1-9]\\d*)';
const PRERELEASE = `(?:${NUMERAL}|\\d*[A-Za-z-][0-9A-Za-z-]*)`;
const PERCENT = '(?:100|[1-9]?\\d)%';
const OPACITY = '(?:0?\\.\\d\\d?|[01](?:\\.0)?)';

function rgb([percentages = true]: [boolean?]): JsonSchema {
  const channels = (percentages ? [BYTE, PERCENT] : [BYTE]).map((value) => `${value}(?:,${value}){2}`).join('|');
  return whole(`rgb(?:\\((?:${channels})|a\\((?:${channels}),${OPACITY})\\)`);
}

const MEDIA = ['application', 'audio', 'font', 'image', 'message', 'model', 'multipart', 'text', 'video'];

export const encodingRules: RuleTable = {
  IsUUID: {
    schema: ([version]: [unknown], passes) => {
      const schema = uuids.get(String(version)) ?? uuid(version, passes);
      uuids.set(String(version), schema);
      return schema;
    },
  },
  IsBase32: exact(whole('(?=(?:.{8})+$)[A-Z2-7]+=*')),
  IsBase58: exact(whole(`${BASE58}*`)),
  IsBase64: { schema: base64 },
  IsJWT: exact(whole('[\\w-]*\\.[\\w-]*\\.[\\w-]*')),
  IsHash: {
    schema: (_, passes) => {
      const digits = [8, 32, 40, 48, 64, 96, 128].find((length) => passes('0'.repeat(length)));
      return whole(`${HEX}${digits ? `{${digits}}` : '+'}`);
    },
  },
  IsMongoId: {
    schema: (_, passes) => whole(passes(`0x${'0'.repeat(22)}`) ? `(?:${HEX}{2}|0[HXhx])${HEX}{22}` : `${HEX}{24}`),
  },
  IsFirebasePushId: exact(whole('[\\w-]{20}')),
  IsEthereumAddress: exact(whole(`0[Xx]${HEX}{40}`)),
  IsBtcAddress: exact(whole(`(?:(?:bc|tb)1p?[02-9ac-hj-np-z]{39,58}|[123m]${BASE58}{25,39})`)),
  IsSemVer: exact(
    whole(
      `${NUMERAL}(?:\\.${NUMERAL}){2}(?:-${PRERELEASE}(?:\\.${PRERELEASE})*)?(?:\\+[0-9A-Za-z-]+(?:\\.[0-9A-Za-z-]+)*)?`,
    ),
  ),
  IsMimeType: looser(somewhere(`^(?:${MEDIA.map(anyCase).join('|')})/[\\w.+-]{1,100}(?:;|$)`), 'any parameters'),
  IsDataURI: looser(somewhere('^\\s*data:[^,]*,'), 'the media type and the data'),
  IsMagnetURI: looser(somewhere('^magnet:\\?'), 'the hash'),
  IsHexColor: exact(whole(`#?(?:${HEX}{3,4}|${HEX}{6}|${HEX}{8})`)),
  IsRgbColor: { schema: rgb },
  IsHSL: looser(whole(`\\s*${anyCase('hsl')}[Aa]?\\([^()]+\\)\\s*`), 'the components'),
};
