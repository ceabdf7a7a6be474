import {
  ageIdentity,
  ageRecipient,
  opensshPrivateKey,
  opensshPublicKey,
} from '@keywick/protocols/encodings'
import { HDKey } from '@scure/bip32'
import { HARDENED, type KeySource } from '../core/derivation.js'
import { checkRange, invalidArgument } from '../core/errors.js'
import { accountDescriptor } from './descriptor.js'

/** A key as its own tools read it. Both texts end with a newline. */
export interface DerivedKey {
  secret: string
  public: string
}

const COIN_PATHS = {
  bitcoin: "m/84'/0'",
  'bitcoin-taproot': "m/86'/0'",
  'bitcoin-legacy': "m/44'/0'",
  ethereum: "m/44'/60'",
}

/** A kind of wallet account. */
export type Coin = keyof typeof COIN_PATHS

const SCRIPTS: Partial<Record<Coin, string>> = {
  bitcoin: 'wpkh',
  'bitcoin-taproot': 'tr',
  'bitcoin-legacy': 'pkh',
}

function accountLevel(account: number): string {
  checkRange('The account', account, 0, HARDENED - 1)
  return `${account}'`
}

/** The first level is the purpose's name in ASCII, read as a big-endian number. */
export function accountPath(purpose: 'pgp' | 'ssh' | 'age' | 'shrd', account = 0): string {
  return `m/${Buffer.from(purpose).readUIntBE(0, purpose.length)}'/${accountLevel(account)}`
}

/** An Ed25519 key as an OpenSSH private key file and an `authorized_keys` line. */
export async function deriveSsh(
  source: KeySource,
  { account, comment }: { account?: number; comment?: string } = {},
): Promise<DerivedKey> {
  const { privateKey } = await source({ algorithm: 'ed25519', path: accountPath('ssh', account) })
  return {
    secret: opensshPrivateKey(privateKey, comment),
    public: `${opensshPublicKey(privateKey, comment)}\n`,
  }
}

/** An age identity and its recipient. */
export async function deriveAge(
  source: KeySource,
  { account }: { account?: number } = {},
): Promise<DerivedKey> {
  const { privateKey } = await source({ algorithm: 'ed25519', path: accountPath('age', account) })
  return { secret: `${ageIdentity(privateKey)}\n`, public: `${ageRecipient(privateKey)}\n` }
}

export function walletPath(coin: Coin = 'bitcoin', account = 0): string {
  if (Object.hasOwn(COIN_PATHS, coin)) return `${COIN_PATHS[coin]}/${accountLevel(account)}`
  throw invalidArgument(`The coin must be one of ${Object.keys(COIN_PATHS).join(', ')}.`)
}

/**
 * A wallet account's `xprv` and `xpub`. The default is Bitcoin with native SegWit (BIP-84). With
 * `descriptor`, each is inside an output descriptor, which tells a wallet the kind of address.
 */
export async function deriveWallet(
  source: KeySource,
  {
    account,
    coin = 'bitcoin',
    descriptor,
  }: { account?: number; coin?: Coin; descriptor?: boolean } = {},
): Promise<DerivedKey> {
  const path = walletPath(coin, account)
  const script = descriptor ? SCRIPTS[coin] : undefined
  if (descriptor && !script) throw invalidArgument('Only Bitcoin has output descriptors.')
  const { masterFingerprint, ...node } = await source({ algorithm: 'secp256k1', path })
  const key = new HDKey({ ...node, publicKey: undefined })
  const line = (text: string) =>
    `${script ? accountDescriptor(text, { script, path, masterFingerprint }) : text}\n`
  return { secret: line(key.privateExtendedKey), public: line(key.publicExtendedKey) }
}
