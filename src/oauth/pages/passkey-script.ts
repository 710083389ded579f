/** Offers a passkey in the login field's autofill and by a button, if the browser can. The server does all the checking. */
export const PASSKEY_SCRIPT = `(function () {
  if (!window.PublicKeyCredential) return;
  var button = document.getElementById('passkey'), form = button.form, waiting;
  function bytes(text) {
    return Uint8Array.from(atob(text.replace(/-/g, '+').replace(/_/g, '/')), function (sign) { return sign.charCodeAt(0); });
  }
  function text(buffer) {
    return btoa(String.fromCharCode.apply(null, new Uint8Array(buffer))).replace(/[+]/g, '-').replace(/[/]/g, '_').replace(/=/g, '');
  }
  function ask(mediation) {
    if (waiting) waiting.abort();
    var signal = (waiting = new AbortController()).signal;
    return fetch(form.action).then(function (reply) { return reply.json(); }).then(function (options) {
      options.challenge = bytes(options.challenge);
      return navigator.credentials.get({ publicKey: options, mediation: mediation, signal: signal });
    }).then(function (key) {
      var response = {};
      ['clientDataJSON', 'authenticatorData', 'signature'].forEach(function (name) { response[name] = text(key.response[name]); });
      form.elements.credential.value = JSON.stringify({ id: key.id, rawId: key.id, type: key.type, response: response });
      form.submit();
    });
  }
  function autofill() {
    if (PublicKeyCredential.isConditionalMediationAvailable)
      PublicKeyCredential.isConditionalMediationAvailable().then(function (can) { return can && ask('conditional'); }).catch(function () {});
  }
  button.hidden = false;
  button.onclick = function () {
    ask('optional').catch(function (error) { if (error.name !== 'AbortError') autofill(); });
  };
  autofill();
})();`;
