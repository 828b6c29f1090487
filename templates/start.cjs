require('./provider.cjs').start(__dirname);
