// Finds the storage key that wraps ours.
import { Refusal } from './errors.js'
import { canBeLockedOut, type Tpm } from './tpm.js'

/** Where the TCG's provisioning guidance puts a storage key for everyone's use. */
export const STANDARD_PARENT = 0x8100_0001

export interface Parent {
  handle: number
  canBeLockedOut: boolean
}

async function standardParent(tpm: Tpm): Promise<Parent | undefined> {
  const publicArea = await tpm.publicAreaOf(STANDARD_PARENT)
  return publicArea && { handle: STANDARD_PARENT, canBeLockedOut: canBeLockedOut(publicArea) }
}

/** Our own comes first: it follows from the TPM's seed, so no other program can evict it. */
async function ownOrStandard(tpm: Tpm, fits: (standard: Parent) => boolean): Promise<Parent> {
  try {
    return { handle: await tpm.createParent(), canBeLockedOut: false }
  } catch (error) {
    const standard = error instanceof Refusal && error.needsPassword && (await standardParent(tpm))
    if (standard && fits(standard)) return standard
    throw error
  }
}

export const parentForNewKey = (tpm: Tpm) => ownOrStandard(tpm, () => true)

/**
 * An owner password may have been set since the enrolment, and the standard key is often the same key
 * as our own. One without noDA is not, and trying it could count towards a lockout.
 */
export async function parentOfKey(tpm: Tpm, isUnderStandard: boolean): Promise<Parent> {
  const recorded = isUnderStandard ? await standardParent(tpm) : undefined
  return recorded ?? ownOrStandard(tpm, (standard) => !standard.canBeLockedOut)
}
