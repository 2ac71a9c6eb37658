const vscode = require('vscode');

/** Starts the adapter that is packed with the extension, on the editor's own Node. */
exports.activate = (context) => {
  const createDebugAdapterDescriptor = ({ workspaceFolder }) =>
    new vscode.DebugAdapterExecutable(
      process.execPath,
      [context.asAbsolutePath('dist/cli.cjs'), 'debug-adapter'],
      { cwd: workspaceFolder?.uri.fsPath, env: { ELECTRON_RUN_AS_NODE: '1' } },
    );
  context.subscriptions.push(
    vscode.debug.registerDebugAdapterDescriptorFactory('aml', { createDebugAdapterDescriptor }),
  );
};
