# Run by `npm run package`, which stages the app and names the Electron to use.
appId: app.sightline.viewer
copyright: Copyright (c) 2026 The Sightline authors
directories:
  app: release/app
  output: release
  buildResources: packaging
icon: packaging/icon.svg
electronLanguages: [en-US]

extraResources:
  - { from: LICENSE, to: LICENSE.txt }
  - { from: dist/THIRD-PARTY-NOTICES.txt, to: THIRD-PARTY-NOTICES.txt }

electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  grantFileProtocolExtraPrivileges: false
  loadBrowserProcessSpecificV8Snapshot: false
  # The app keeps no cookies of its own, and this would have it ask for the keyring at each start.
  enableCookieEncryption: false
  resetAdHocDarwinSignature: true

# For macOS and Windows. Linux has them in packaging/mime-types.xml and sightline.desktop.
fileAssociations:
  - { ext: mcap, name: MCAP recording, role: Viewer }
  - { ext: bag, name: ROS 1 bag, role: Viewer }
  - { ext: db3, name: ROS 2 bag, role: Viewer, rank: Alternate }
  - { ext: ulg, name: PX4 ULog, role: Viewer }
  - { ext: foxe, name: Viewer extension, role: Viewer }

linux:
  # scripts/package/deb.js makes the .deb from this folder.
  target: dir
  executableName: sightline-desktop
  category: Science

mac:
  target: dmg
  category: public.app-category.developer-tools
  extendInfo:
    NSLocalNetworkUsageDescription: Sightline connects to the robots whose addresses you give it.

win:
  target: nsis

nsis:
  oneClick: false
  # File associations need an install for all users.
  perMachine: true
