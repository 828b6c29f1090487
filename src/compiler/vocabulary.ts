// The words that inference knows. Names are in snake case.

const ending = (...words: string[]): RegExp => new RegExp(`(^|_)(${words.join('|')})$`);

/** Surely a secret: hidden as a parameter in every edition, and reported as a property where it is not hidden. */
export const SECRET_NAME = ending(
  'password|passwd|passphrase|secret|token|(api|private|secret|access)_?key|credentials?',
);

/** A secret too, to any reader. */
export const OTHER_SECRET_NAME = ending(
  '[a-z]*(password|passphrase|secret)|pass_phrase|pass|pwd?|passcode|psk|pin|jwt|cvv|cvc|dsn|kube_?config|kek',
  '(?<!.)((proxy|http)_)?authorization|authorization_header|card_number|security_code|(password|security|secret)_answer|secret_word',
  '(access|refresh|auth|api|bearer|session|id|dev|app|user|bot)token|connection_?(string|uri)|(recovery|backup)_code',
  '(signing|signature|encryption|decryption|auth|authentication|authorization|license|licence|shared|preshared|master|(storage|service)_account|client|server|ssl|tls|webhook|admin|hmac|priv|app|application|stream|subscription|session|recovery|integration|ingestion|write)_?key',
);

/** Follows a secret's name, and leaves it one: `password_confirmation`, `private_key_pem`, `secret2`. No text may match in two ways, or it backtracks. */
export const FORM_OF_SECRET =
  /(_?\d|_(value|string|text|data|content|pem|pkcs|raw|base|b64|hex|json|hash|hashed|encrypted|plain|plaintext|confirm|confirmation|private|new|old|current|primary|secondary))+$/;

/** Ends like a secret, and is none. */
export const OPEN_NAME = ending(
  '(public|publishable)_(\\w+_)?(key|token)',
  '(page|next|prev|previous|paging|pagination|continuation|cursor|sync|delta|change|version|concurrency|idempotency|idempotence|request|client_request)_token',
  '(first|second|single|two|multi|one|by|band|high|low|boarding|season|day|hall|dummy)_pass',
);

/** Says something about a thing, or names it, without being it. */
export const ABOUT_NAME = ending(
  'id|ids|uuid|sid|arn|name|names|username|email|label|title|type|kind|status|state|description|prefix|hint|preview|last4|last_four|fingerprint|at|date|time|version|algorithm|format|path|file|filename|field|header|policy|method|mode|ref|reference|source|location|length|expiry|expiration|ttl|scope|enabled',
);

/** A secret that may be typed as a number. */
export const SECRET_NUMBER = ending('pin|passcode|password|cvv|cvc');

/** The property that holds an object's content. */
export const CONTENT_NAME = /^(value|data|json|raw|text|content|plaintext)$/;
/** An object whose content is a secret, and one whose `key` is too. */
export const SECRET_HOLDER = ending('secret|password');
export const KEY_HOLDER = ending(
  '(api|access|secret|private|auth|signing|license|app|application)_?key|token|credential',
);

/** A description that says that a value is a secret, whatever it is called. */
export const SECRET_ADVICE =
  /\b(shown|displayed|visible|revealed) (only |just )?once\b(?!( only)? (per|for|a|an|each|every|the|it|you|all)\b)|\b(not|never) be (shown|displayed|revealed|retrieved) again\b|\bkeep (it|this( \w+)?) (a )?(secret|confidential)\b|\bbe kept (secret|confidential)\b|\btreat(ed)? (it |this( \w+)? )?(as|like) a (password|secret)\b|\bthis (value |field |key )?is (a )?secret\b(?! (name|id))/i;

/** A description that starts by calling a value a secret, or says that it has one in it. */
export const SECRET_SUBJECT =
  /^(the |an? |your )?(?!(if|whether|when|set|use|enable|require|allow|show|true|indicates)s?\b)((?!(of|for|to|the|a|an|with|in|is|or|and)\b)[\w'-]+ ){0,3}(secret|password|passphrase|(private|api|access|secret) key|(access|bearer|auth|api) token)( key| value)?(\W*$|[.,;] | (used|for|to|that|which|of|in)\b)|\b(including|includes|containing|contains) (the |a |your )?(\w+ and )?(password|credentials)\W*$/i;

/** One that says so of a value whose name leaves it open, such as `key`. */
export const GIVEN_ONCE =
  /\bonly (be )?(returned|available|present|included) (once|(on|upon|at|during|when|after) (\w+ ){0,4}creat)|\breturned (only )?once\b/i;
export const MAYBE_SECRET_NAME = ending('key|value|code|plaintext|auth|hash');

/** A description that says that a value names a secret, or is meant to be seen. */
export const OPEN_SUBJECT =
  /^(the |an? )?([\w'-]+ )?(name|id|identifier|arn) of (the |an? )?([\w'-]+ ){0,3}(secret|key|token|credentials?)\b|^(the |an? )?public key\b/i;

/** A computed value that is given at creation. */
export const SET_ONCE = /(^|_)(creat(ed|ion|e|or)|inserted)(_|$)|(^|_)(id|uuid|guid|uid|arn|urn|crn|self_link)$/;

/** A value that each write changes. */
export const MOVES_ON_WRITE =
  /(^|_)(updated?|modified|modification|changed|edited|revision|etag|generation|serial|resource_version|lock_version)(_|$)|^_?(rev|version)$/;

/** A computed value that reports on an object or sums it up, so that a write may well change it. */
export const REPORTS =
  /(^|_)(status|state|phase|health|progress|count|total|checksum|digest|hash|md5|sha\d*|version|timestamp|at)$|^(latest|num|number_of|total)_|^last_(?!name|four|4)/;

/** Has a word of change in it, and is an address or a label. */
export const FIXED = ending('serial_(number|no)|url|uri|link');

/** What follows a thing's name in a property that picks one out: `category_slug`. */
export const ID_WORD = 'id|uuid|guid|uid|sid|key|slug|name|code|number|identifier|handle';

/** A value by which an API recognises a request that it has already carried out. */
export const IDEMPOTENCY_KEY = ending('idempoten(cy|ce|t)_?(key|token|id)');
/** One too, if its description promises that. */
export const REQUEST_ID = ending('request_?id|client_(request_)?token|request_token');
export const IDEMPOTENCY_PROMISE = /idempoten|\bretry\b.*\bignore\b|\bprevents?\b.*\bduplicate/is;
/** Tells a key that the object keeps from a setting of the same name. */
export const ABOUT_THIS_CALL = /\b(this|the same) (\w+ )?(request|call)\b|\bretr(y|ies|ied|ying)\b/i;

/** The list of the properties that an update is to write. */
export const UPDATE_MASK = /^(x_)?update_?mask(_field_paths|_paths)?$|^field_?mask$/;
