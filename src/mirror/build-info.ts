// tsc skips what its build info calls done. So that of the copy and that of plain tsc never meet.
const START = /^\{"(?:version":"[^"]*",")?(?:program|fileNames|root)":[[{]/;

/** `tsBuildInfoFile` can give it any name. */
export function isBuildInfo(path: string, bytes?: Buffer): boolean {
  return (
    path.endsWith('.tsbuildinfo') ||
    (bytes?.[0] === 0x7b &&
      START.test(bytes.toString('latin1', 0, 80)) &&
      /"(?:fileInfos|root)":\[[^]*"version":|"version":[^]*"root":\[/.test(
        bytes.toString('latin1'),
      ) &&
      !bytes.includes('\n'))
  );
}
