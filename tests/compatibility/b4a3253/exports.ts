// Every export that the release added, and the members that its types gained. More may be added.
import * as aml from 'acpi-aml';
import * as pfru from 'acpi-aml/pfru';
import * as apei from 'acpi-aml/apei';
import * as check from 'acpi-aml/check';
import * as testing from 'acpi-aml/testing';
import { assertExports, type Lost, type None } from '../exports.js';

assertExports(aml, [
  'LINUX_OSI',
  'findDevicesAsync',
  'listDevicesAsync',
  'callDsmAsync',
  'dsmFunctionsAsync',
  'decodeMembers',
  'findReferences',
  'listWmi',
  'listWmiAsync',
  'decodeMof',
  'disassemble',
  'Debugger',
]);
assertExports(pfru, ['findTelemetryAsync', 'openTelemetryAsync', 'findUpdatersAsync', 'openUpdaterAsync']);
assertExports(apei, [
  'readBootErrorsAsync',
  'openInjectorAsync',
  'openErrorStoreAsync',
  'announceApeiAsync',
  'describeErrorInterfacesAsync',
]);
assertExports(check, ['check', 'listRules', 'checkLog']);
assertExports(testing, ['standIn', 'expectAml']);

export type Members = None<
  [
    Lost<aml.Acpi, 'power guesses sleepState sleep sleepAsync wake wakeAsync resetSystem resetSystemAsync'>,
    Lost<aml.Acpi, 'replaceMethod explain onGuess'>,
    Lost<aml.AmlError, 'path variables'>,
    Lost<aml.Diagnostic, 'path phase dependsOn'>,
    Lost<aml.FrameVariable, 'name value truncated'>,
    Lost<aml.Limits, 'bootSteps'>,
    Lost<aml.AcpiOptions, 'onGuess state guess repair earlyEcReg keepOrder loadDynamic'>,
    Lost<aml.SleepOptions, 'wakeDevices'>,
    Lost<aml.Guess, 'kind path value site'>,
    Lost<aml.Explanation, 'dependsOn text'>,
    Lost<aml.KnownState, 'memory ec lspci'>,
    Lost<aml.Ecdt, 'control data uid gpe id'>,
    Lost<aml.Fadt, 'sleepControl sleepStatus reset'>,
    Lost<aml.TableSource, 'folder'>,
    Lost<aml.TableInfo, 'order dynamic'>,
    Lost<aml.HardwareRange, 'readAsync writeAsync readBytesAsync writeBytesAsync'>,
    Lost<aml.RemoteMemory, 'read write'>,
    Lost<aml.DevicePowerInfo, 'path state states resources'>,
    Lost<aml.PowerResourceInfo, 'path order users'>,
    Lost<aml.Member, 'name value meaning members'>,
    Lost<aml.Reference, 'from kind site via uncertain'>,
    Lost<aml.ReferenceAddress, 'space address length pci'>,
    Lost<aml.ReferenceOptions, 'direct callers'>,
    Lost<aml.WmiBlock, 'device guid kind flags instances objectId notifyId methods class'>,
    Lost<aml.WmiDevice, 'path blocks classes errors'>,
    Lost<aml.WmiMethod, 'name role required exists'>,
    Lost<aml.MofClass, 'name guid description methods'>,
    Lost<aml.MofMethod, 'name id description'>,
    Lost<aml.Listing, 'names'>,
    Lost<aml.ListingOptions, 'names'>,
    Lost<aml.NameSpan, 'line column length path declares'>,
    Lost<aml.Debugger, 'state stop breakpoints addBreakpoint removeBreakpoint start continue step'>,
    Lost<aml.Debugger, 'stepBack continueBack backToWrite pause cancel threads'>,
    Lost<aml.DebugFrame, 'site args locals names variable evaluate set'>,
    Lost<aml.DebugStop, 'kind reason thread site breakpoints use access error warnings'>,
    Lost<aml.DebugThread, 'id task waitingFor frames'>,
    Lost<aml.DebugVariable, 'name path type value unavailable'>,
    Lost<pfru.CapsuleRefusedError, 'path variables'>,
    Lost<pfru.PfruStatusError, 'path variables'>,
    Lost<pfru.Telemetry, 'levelAsync setLevelAsync infoAsync readAsync functionsAsync'>,
    Lost<pfru.Updater, 'capabilityAsync bufferAsync writeAsync stageAsync activateAsync updateAsync'>,
    Lost<pfru.Updater, 'functionsAsync'>,
    Lost<apei.Injector, 'typesAsync typeBitsAsync injectAsync'>,
    Lost<apei.ErrorStore, 'writeAsync readAsync clearAsync listAsync countAsync'>,
    Lost<check.CheckOptions, 'disable onProgress'>,
    Lost<check.Progress, 'stage done total'>,
    Lost<check.RuleInfo, 'name severity summary'>,
    Lost<check.Finding, 'rule severity certain phase path message code site dependsOn cause'>,
    Lost<check.LogEntry, 'tie cause sites finding line count text severity code name methods'>,
    Lost<check.LogReport, 'entries firmware warnings'>,
    Lost<testing.CompileOptions, 'scope cpp defines includePaths'>,
    Lost<testing.Behaviour, 'pages'>,
    Lost<testing.FieldAccess, 'write field value'>,
    Lost<testing.MachineOptions, 'mocks cleanBoot onGuess state guess repair earlyEcReg keepOrder'>,
    Lost<testing.MachineOptions, 'loadDynamic'>,
    Lost<testing.TestMachine, 'power guesses sleepState sleep sleepAsync wake wakeAsync resetSystem'>,
    Lost<testing.TestMachine, 'resetSystemAsync replaceMethod explain onGuess'>,
    Lost<testing.AmlMatchers, 'toHaveAccesses toContainAccesses toHaveFieldAccesses'>,
    Lost<testing.AmlMatchers, 'toContainFieldAccesses toHaveNotified toEqualAml toFailWith'>,
    Lost<testing.Recording, 'fieldAccesses'>,
  ]
>;

export type OtherTypes = [
  aml.Phase,
  aml.DetailedTraceEvent,
  aml.TableOrder,
  aml.PowerState,
  aml.Breakpoint,
  aml.BreakpointRequest,
  aml.DebugOutcome,
  check.Severity,
  testing.StandIn,
  testing.Page,
  testing.FieldValue,
];
