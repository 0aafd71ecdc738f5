// Runs as a worker while a port is open, so that the modem is still polled when the tab is in the background.

setInterval(() => postMessage(null), 1000);
