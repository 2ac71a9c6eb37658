// Findings as a log in the Static Analysis Results Interchange Format, version 2.1.0.
import { formatSite } from '../../core/error.js';
import { printable } from '../../core/text.js';
import { listRules, type Finding, type FindingPlace, type Witness } from '../../tools/check/index.js';

interface SarifStyle {
  readonly version: string;
  /** The file that stands for a place without source, since some viewers refuse a result that has no file. */
  readonly input: string | undefined;
  readonly uriOf: (file: string) => string;
  readonly commandFor: (witness: Witness) => string;
}

export function findingsToSarif(findings: readonly Finding[], style: SarifStyle): object {
  const rules = listRules().map(({ name, severity, summary }) => ({
    id: name,
    shortDescription: { text: summary },
    defaultConfiguration: { level: severity },
  }));
  const results = findings.map((finding) => {
    const { rule, severity, message, certain, phase, code, dependsOn, witness, others } = finding;
    const text = witness ? `${message}. To see it: ${style.commandFor(witness)}` : message;
    return {
      ruleId: rule,
      level: severity,
      // A single brace would start a placeholder (SARIF 2.1.0, 3.11.5).
      message: { text: printable(text).replace(/[{}]/g, '$&$&') },
      locations: [locationOf(finding, style)],
      relatedLocations: others?.map((other, id) => ({ id, ...locationOf(other, style) })),
      properties: { certain, phase, code, dependsOn },
    };
  });
  return {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [{ tool: { driver: { name: 'acpi-aml', version: style.version, rules } }, results }],
  };
}

function locationOf({ path, site }: FindingPlace, { input, uriOf }: SarifStyle): object {
  const file = site?.source?.file ?? input;
  const region = site?.source && { startLine: site.source.line };
  return {
    ...(file !== undefined && { physicalLocation: { artifactLocation: { uri: uriOf(file) }, region } }),
    logicalLocations: [{ fullyQualifiedName: site?.path ?? path }],
    properties: { path, site: site && formatSite(site) },
  };
}
