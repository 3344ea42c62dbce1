import { prepareCheckout } from "./setup/checkout.js";

await prepareCheckout();
