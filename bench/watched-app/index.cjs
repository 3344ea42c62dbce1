// The app, watched from its own main process. Prints the first value that any frame gives MOMENT.
const { app, webFrameMain } = require("electron");

const POLL_MS = 20;
const WAIT = `new Promise((found) => setInterval(() => {
  const moment = ${process.env.MOMENT};
  if (moment) found(moment);
}, ${POLL_MS}))`;

app.on("web-contents-created", (_event, contents) => {
  contents.on("did-frame-finish-load", (_loaded, _isMain, processId, routingId) => {
    void webFrameMain.fromId(processId, routingId)?.executeJavaScript(WAIT).then(console.log);
  });
});
require(`${__dirname}/../../dist/main/index.cjs`);
