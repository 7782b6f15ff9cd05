// Packs the VS Code extension. An install from git runs this too, and vsce would add hundreds of packages to it.
import { readFileSync, writeFileSync } from 'node:fs';
import { crc32 } from 'node:zlib';

const locate = name => new URL(`../vscode/${name}`, import.meta.url);
const read = name => readFileSync(locate(name), 'utf8');
const { name, version, publisher, displayName, engines } = JSON.parse(read('package.json'));

const CONTENT_TYPES = `<?xml version="1.0" encoding="utf-8"?>
<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
  <Default Extension=".js" ContentType="application/javascript"/>
  <Default Extension=".json" ContentType="application/json"/>
  <Default Extension=".md" ContentType="text/markdown"/>
  <Default Extension=".vsixmanifest" ContentType="text/xml"/>
</Types>
`;

const MANIFEST = `<?xml version="1.0" encoding="utf-8"?>
<PackageManifest Version="2.0.0" xmlns="http://schemas.microsoft.com/developer/vsx-schema/2011">
  <Metadata>
    <Identity Language="en-US" Id="${name}" Version="${version}" Publisher="${publisher}"/>
    <DisplayName>${displayName}</DisplayName>
    <Properties><Property Id="Microsoft.VisualStudio.Code.Engine" Value="${engines.vscode}"/></Properties>
  </Metadata>
  <Installation><InstallationTarget Id="Microsoft.VisualStudio.Code"/></Installation>
  <Assets><Asset Type="Microsoft.VisualStudio.Code.Manifest" Path="extension/package.json" Addressable="true"/></Assets>
</PackageManifest>
`;

const uint16 = (...values) => Buffer.from(values.flatMap(value => [value & 255, value >>> 8]));
const uint32 = (...values) => uint16(...values.flatMap(value => [value & 0xffff, value >>> 16]));

/** The fields that a zip entry has both before its data and in the directory. */
function describeEntry(path, data) {
  // Not compressed, and dated 1 January 1980, so that every build gives the same bytes.
  const [zipVersion, flags, method, time, date, extraLength] = [10, 0, 0, 0, 0x21, 0];
  return Buffer.concat([
    uint16(zipVersion, flags, method, time, date),
    uint32(crc32(data), data.length, data.length),
    uint16(path.length, extraLength),
  ]);
}

function zip(files) {
  let body = Buffer.alloc(0);
  let directory = Buffer.alloc(0);
  for (const entry of Object.entries(files)) {
    const [path, data] = entry.map(text => Buffer.from(text));
    const fields = describeEntry(path, data);
    // The zeros stand for no comment, the first disk, and no attributes.
    const place = [uint16(0, 0, 0), uint32(0, body.length)];
    directory = Buffer.concat([directory, uint32(0x02014b50), uint16(10), fields, ...place, path]);
    body = Buffer.concat([body, uint32(0x04034b50), fields, path, data]);
  }
  const count = Object.keys(files).length;
  const extent = [uint16(0, 0, count, count), uint32(directory.length, body.length)];
  return Buffer.concat([body, directory, uint32(0x06054b50), ...extent, uint16(0)]);
}

writeFileSync(
  locate('fn-macro.vsix'),
  zip({
    '[Content_Types].xml': CONTENT_TYPES,
    'extension.vsixmanifest': MANIFEST,
    'extension/package.json': read('package.json'),
    'extension/README.md': read('README.md'),
    'extension/extension.js': read('extension.js'),
    // tsserver loads an extension's plugin only from a node_modules folder.
    'extension/node_modules/fn-macro-loader/index.js': read('loader/index.js'),
  }),
);
