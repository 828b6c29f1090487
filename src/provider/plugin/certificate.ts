// X.509 is written out by hand: a library for it adds 0.08 s to each of the three or four starts of a Terraform run.
import { generateKeyPairSync, randomBytes, sign } from 'node:crypto';

const hex = (text: string): Buffer => Buffer.from(text, 'hex');

function der(tag: number, ...parts: Buffer[]): Buffer {
  const content = Buffer.concat(parts);
  const { length } = content;
  const size = length < 0x80 ? [length] : length < 0x100 ? [0x81, length] : [0x82, length >> 8, length & 0xff];
  return Buffer.concat([Buffer.from([tag, ...size]), content]);
}

const sequence = (...parts: Buffer[]): Buffer => der(0x30, ...parts);
const oid = (encoded: string): Buffer => der(0x06, hex(encoded));

const VERSION_3 = der(0xa0, der(0x02, hex('02')));
const ECDSA_WITH_SHA256 = sequence(oid('2a8648ce3d040302'));
const LOCALHOST = sequence(der(0x31, sequence(oid('550403'), der(0x0c, Buffer.from('localhost')))));
const ALTERNATIVE_NAME = sequence(oid('551d11'), der(0x04, sequence(der(0x82, Buffer.from('localhost')))));
/** The key lasts only as long as this process, so the certificate need not expire, and no clock can be wrong for it. */
const ALWAYS = sequence(der(0x17, Buffer.from('000101000000Z')), der(0x18, Buffer.from('99991231235959Z')));

/** A fresh self-signed P-256 certificate for `localhost`. */
export function selfSignedCertificate(): { der: Buffer; cert: string; key: string } {
  const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const serial = der(0x02, hex('01'), randomBytes(15));
  const subjectKey = publicKey.export({ type: 'spki', format: 'der' });
  const signed = sequence(
    VERSION_3,
    serial,
    ECDSA_WITH_SHA256,
    LOCALHOST,
    ALWAYS,
    LOCALHOST,
    subjectKey,
    der(0xa3, sequence(ALTERNATIVE_NAME)),
  );
  const certificate = sequence(signed, ECDSA_WITH_SHA256, der(0x03, hex('00'), sign('sha256', signed, privateKey)));
  return {
    der: certificate,
    cert: `-----BEGIN CERTIFICATE-----\n${certificate.toString('base64').replace(/.{64}/g, '$&\n').trim()}\n-----END CERTIFICATE-----\n`,
    key: privateKey.export({ type: 'pkcs8', format: 'pem' }).toString(),
  };
}
