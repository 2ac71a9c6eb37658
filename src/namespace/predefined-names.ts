import { parseSignature, type Signature } from './signature.js';

/**
 * The names that ACPI 6.5 defines (5.6.8 lists them), grouped by signature. `signature.ts` explains the notation.
 * In a name, `x` stands for a decimal digit and `h` for a hexadecimal one.
 */
const SIGNATURES: readonly (readonly [names: string, signature: string])[] = [
  // Identification and configuration (chapter 6).
  ['_ADR _BBN _BDN _CBA _CCA _CDM _GLK _GSB _HRV _PXM _RMV _SEG _STA _SUN', 'int'],
  ['_HID _UID', 'int|str'],
  ['_CID', 'int|str|[int|str+]'],
  ['_DDN _EJD _SUB', 'str'],
  ['_CRS _PRS _DMA _FIT _HMA _MAT _SLI _STR', 'buf'],
  ['_CBR _CLS', '[int*3]'],
  ['_DEP _EDL', '[ref*]'],
  ['_DLM', '[[ref ref|buf+]+]'],
  ['_FIX', '[int*]'],
  ['_HPP', '[int*4]'],
  ['_HPX', '[[int*5 int*]+]'],
  ['_MLS', '[[str buf]+]'],
  ['_PLD', '[buf+]'],
  ['_PRT', '[[int int int|ref int]+]'],
  ['_DSD', '[(buf pkg)+]'],
  ['_DIS _INI', 'none'],
  ['_SRS', 'buf -> none'],
  ['_EJ0 _EJ1 _EJ2 _EJ3 _EJ4 _LCK', 'int -> none'],
  ['_DCK', 'int -> int'],
  ['_OST', 'int int buf -> none'],
  ['_OSC', 'buf int int buf -> buf'],
  ['_DSM', 'buf int int pkg -> any|none'],
  ['_REG', 'int int -> none'],
  ['_LSI', '[int*3]'],
  ['_LSR', 'int int -> [int buf]'],
  ['_LSW', 'int int buf -> int'],
  ['_NBS _NCH _NIC _NIG', 'buf'],
  ['_NIH', 'buf -> buf'],

  // Events (5.6), interrupt mode (5.8) and indicators (9.1).
  ['_Ehh _Lhh _Qhh _Whh', 'none'],
  ['_AEI', 'buf'],
  ['_EVT _PIC _SST _MSG', 'int -> none'],
  ['_GPE', 'int|[ref int]'],

  // Power (chapter 7).
  ['_ON _OFF _PS0 _PS1 _PS2 _PS3 _IRC _RST', 'none'],
  ['_PSC _S1D _S2D _S3D _S4D _S0W _S1W _S2W _S3W _S4W _SWS _DSC', 'int'],
  ['_PR0 _PR1 _PR2 _PR3 _PRE', '[ref*]'],
  ['_PRR', '[ref]'],
  ['_PRW', '[int|[ref int] int ref*]'],
  ['_PSE _PSW _PTS _TTS _BFS _GTS', 'int -> none'],
  ['_DSW', 'int int int -> none'],
  ['_S0 _S1 _S2 _S3 _S4 _S5', '[int+]'],
  ['_WAK', 'int -> [int int]|int|none'],

  // Processors (chapter 8).
  ['_PDC', 'buf -> none'],
  ['_PDL _PPC _PPE _TDL _TPC', 'int'],
  ['_CPC', '[int int int|buf|pkg*]'],
  ['_CSD', '[[size int*5]+]'],
  ['_CST', '[count [buf int*3]*]'],
  ['_LPI', '[int int count [int*6 int|buf buf buf str]*]'],
  ['_RDI', '[int [ref*]*]'],
  ['_PCT _PTC', '[buf buf]'],
  ['_PSD _TSD', '[[size int*4]+]'],
  ['_PSS', '[[int*6]+]'],
  ['_TSS', '[[int*5]+]'],
  ['_PUR', '[int int]'],

  // Kinds of device (chapter 9).
  ['_ALC _ALI _ALP _ALT _LID _UPD _UPP _GCP _VPO', 'int'],
  ['_ALR', '[[int int]+]'],
  ['_FDE _GTF _GTM _GRT', 'buf'],
  ['_FDI', '[int*16]'],
  ['_FDM', 'int -> none'],
  ['_SDD', 'buf -> none'],
  ['_STM', 'buf buf buf -> none'],
  ['_MBM', '[int*8]'],
  ['_MSM', 'int int int int -> int'],
  ['_UPC', '[int*4]'],
  ['_PDO', '[int int int*]'],
  ['_SRT', 'buf -> int'],
  ['_CWS _GWS _TIP _TIV', 'int -> int'],
  ['_STP _STV', 'int int -> int'],

  // Batteries, power sources and meters (chapter 10).
  ['_BIF', '[int*9 str*4]'],
  ['_BIX', '[int*16 str*4 int?]'],
  ['_BST _BPC', '[int*4]'],
  ['_BMD _BPS', '[int*5]'],
  ['_BCT _BMA _BMS _BTM _PAI _SHL', 'int -> int'],
  ['_BMC _BTH _BTP', 'int -> none'],
  ['_BLT', 'int int int -> none'],
  ['_BPT', 'int int int -> int'],
  ['_GAI _GHL _PMM _PSR _SBS _WPC _WPP', 'int'],
  ['_PCL _PMD _PRL', '[ref*]'],
  ['_PIF', '[int*3 str*3]'],
  ['_PMC', '[int*11 str*3]'],
  ['_PTP', 'int int -> int'],

  // Thermal zones and fans (chapter 11).
  ['_ACx _CR3 _CRT _HOT _MTL _NTT _PSV _RTV _TC1 _TC2 _TFP _TMP _TSP _TST _TZP', 'int'],
  ['_ALx _PSL _TZD', '[ref*]'],
  ['_ART', '[int [ref ref int*11]*]'],
  ['_TRT', '[[ref ref int*6]+]'],
  ['_TSN _TZM', 'ref'],
  ['_DTI _FSL _TPT', 'int -> none'],
  ['_SCP', 'int int? int? -> none'],
  ['_FIF', '[int*4]'],
  ['_FPS', '[int [int*5]*]'],
  ['_FST', '[int*3]'],

  // The embedded controller (chapter 12) and IPMI.
  ['_EC _IFT _SRV', 'int'],

  // Display adapters and outputs (appendix B).
  ['_BCL _DOD', '[int*]'],
  ['_BCM _DOS _DSS', 'int -> none'],
  ['_BQC _DCS _DGS _GPD', 'int'],
  ['_DDC', 'int -> int|buf'],
  ['_ROM', 'int int -> buf'],
  ['_SPD', 'int -> int'],

  // ACPICA also checks these two, which ACPI 6.5 does not define.
  ['_LPD', '[int [int int]*]'],
  ['_VDM', 'int'],

  // Microsoft's mapping of WMI to ACPI, which is not in the specification.
  ['_WDG', 'buf'],
  ['_WED', 'int -> int|str|buf'],
];

const NOTATIONS = new Map(
  SIGNATURES.flatMap(([names, signature]) => names.split(' ').map((name) => [name, signature] as const)),
);

/** What the specification says of a name such as `_STA`, `_ON_` or `_L6F`. It is undefined for any other name. */
export function predefinedName(name: string): Signature | undefined {
  if (!name.startsWith('_')) return undefined;
  const short = name.replace(/(?<=.)_+$/, '');
  const notation =
    NOTATIONS.get(short) ??
    NOTATIONS.get(short.replace(/\d$/, 'x')) ??
    NOTATIONS.get(short.replace(/[\dA-F]{2}$/, 'hh'));
  return notation === undefined ? undefined : parseSignature(notation);
}
